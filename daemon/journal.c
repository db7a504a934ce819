#include "journal.h"

#include "report.h"
#include "wire.h"

#include <inttypes.h>

static _Thread_local json_t *captured;

static void take(void *context, const char *reported)
{
    journal *self = context;
    const char *text = reported + strlen("smuck: ");
    journal_entry entry;
    snprintf(entry.text, sizeof entry.text, "%.*s", (int)strlen(text) - 1, text);
    if (captured) {
        if (json_array_size(captured) < JOURNAL_LENGTH) {
            json_array_append_new(captured, wire_text(entry.text));
        }
        return;
    }
    pthread_mutex_lock(&self->lock);
    self->entries[self->written++ % JOURNAL_LENGTH] = entry;
    pthread_mutex_unlock(&self->lock);
}

void journal_open(journal *self)
{
    self->written = 0;
    pthread_mutex_init(&self->lock, NULL);
    report_divert(take, self);
}

void journal_close(journal *self)
{
    report_divert(NULL, NULL);
    pthread_mutex_destroy(&self->lock);
}

void journal_capture(json_t *messages)
{
    captured = messages;
}

uint64_t journal_end(journal *self)
{
    pthread_mutex_lock(&self->lock);
    const uint64_t end = self->written;
    pthread_mutex_unlock(&self->lock);
    return end;
}

bool journal_read(journal *self, uint64_t *cursor, journal_entry *next)
{
    pthread_mutex_lock(&self->lock);
    const uint64_t unread = self->written - *cursor;
    if (unread > JOURNAL_LENGTH) {
        const uint64_t lost = unread - JOURNAL_LENGTH / 2;
        snprintf(next->text, sizeof next->text, "%" PRIu64 " messages came too fast to keep", lost);
        *cursor += lost;
    } else if (unread > 0) {
        *next = self->entries[(*cursor)++ % JOURNAL_LENGTH];
    }
    pthread_mutex_unlock(&self->lock);
    return unread > 0;
}
