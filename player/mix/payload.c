#include "payload.h"

#include <stdlib.h>
#include <string.h>

struct payload {
    size_t references;
    double contents[];
};

static payload *payload_new(size_t size)
{
    payload *made = malloc(sizeof *made + size);
    if (made) {
        made->references = 1;
    }
    return made;
}

bool payload_for_note(smuck_played_note *note, payload **held)
{
    const char *text = note->text ? note->text : "";
    *held = NULL;
    if (!*text && note->number_count == 0) {
        note->text = "";
        note->numbers = NULL;
        return true;
    }
    const size_t numbers_size = note->number_count * sizeof(double);
    const size_t text_size = strlen(text) + 1;
    *held = payload_new(numbers_size + text_size);
    if (!*held) {
        return false;
    }
    double *numbers = (*held)->contents;
    note->numbers = numbers_size > 0 ? memcpy(numbers, note->numbers, numbers_size) : NULL;
    note->text = memcpy(numbers + note->number_count, text, text_size);
    return true;
}

bool payload_for_event(smuck_event *event, payload **held)
{
    *held = NULL;
    if (event->kind != SMUCK_EVENT_SYSEX) {
        event->bytes = NULL;
        event->size = 0;
        return true;
    }
    *held = payload_new(event->size);
    if (*held && event->size > 0) {
        event->bytes = memcpy((*held)->contents, event->bytes, event->size);
    }
    return *held;
}

payload *payload_retain(payload *shared)
{
    if (shared) {
        shared->references++;
    }
    return shared;
}

void payload_release(payload *shared)
{
    if (shared && --shared->references == 0) {
        free(shared);
    }
}
