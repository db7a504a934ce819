/* Events that own their bytes. */
#include <score/beat_math.h>
#include <score/nodes.h>

static bool is_data_byte(int value)
{
    return value >= 0 && value <= 127;
}

static bool is_valid(const smuck_event *event)
{
    switch (event->kind) {
    case SMUCK_EVENT_CONTROLLER:
    case SMUCK_EVENT_KEY_PRESSURE:
        return is_data_byte(event->number) && is_data_byte(event->value);
    case SMUCK_EVENT_PROGRAM:
    case SMUCK_EVENT_PRESSURE:
        return is_data_byte(event->value);
    case SMUCK_EVENT_BEND:
        return event->value >= -8192 && event->value <= 8191;
    case SMUCK_EVENT_SYSEX:
        return event->bytes && event->size >= 2 && event->bytes[0] == 0xF0 &&
               event->bytes[event->size - 1] == 0xF7;
    case SMUCK_EVENT_META:
        return is_data_byte(event->number) && (event->bytes || event->size == 0);
    }
    return false;
}

smuck_status event_copy(smuck_event *copy, const smuck_event *event)
{
    if (!beat_is_span(event->onset) || !is_valid(event)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    uint8_t *bytes = NULL;
    if (event->bytes && event->size > 0) {
        bytes = malloc(event->size);
        if (!bytes) {
            return SMUCK_ERROR_MEMORY;
        }
        memcpy(bytes, event->bytes, event->size);
    }
    *copy = *event;
    copy->bytes = bytes;
    copy->size = bytes ? event->size : 0;
    return SMUCK_OK;
}

void event_release(smuck_event *event)
{
    /* The bytes are const to readers of the event, but they are ours. */
    const union {
        const uint8_t *shown;
        uint8_t *owned;
    } bytes = {event->bytes};
    free(bytes.owned);
    event->bytes = NULL;
}
