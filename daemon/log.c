#include "log.h"

#include "json_lines.h"

#include <support/printable.h>

#include <inttypes.h>

static _Thread_local json_t *captured;

void log_write(void *context, const char *message)
{
    message_log *self = context;
    log_entry entry;
    printable_lines(message, entry.text, sizeof entry.text);
    if (captured) {
        if (json_array_size(captured) < LOG_LENGTH) {
            json_array_append_new(captured, json_of_text(entry.text));
        }
        return;
    }
    pthread_mutex_lock(&self->lock);
    self->entries[self->written++ % LOG_LENGTH] = entry;
    pthread_mutex_unlock(&self->lock);
}

void log_open(message_log *self)
{
    self->written = 0;
    pthread_mutex_init(&self->lock, NULL);
}

void log_close(message_log *self)
{
    pthread_mutex_destroy(&self->lock);
}

void log_capture(json_t *messages)
{
    captured = messages;
}

uint64_t log_end(message_log *self)
{
    pthread_mutex_lock(&self->lock);
    const uint64_t end = self->written;
    pthread_mutex_unlock(&self->lock);
    return end;
}

bool log_read(message_log *self, uint64_t *cursor, log_entry *next)
{
    pthread_mutex_lock(&self->lock);
    const uint64_t unread = self->written - *cursor;
    if (unread > LOG_LENGTH) {
        const uint64_t lost = unread - LOG_LENGTH / 2;
        snprintf(next->text, sizeof next->text, "%" PRIu64 " messages came too fast to keep", lost);
        *cursor += lost;
    } else if (unread > 0) {
        *next = self->entries[(*cursor)++ % LOG_LENGTH];
    }
    pthread_mutex_unlock(&self->lock);
    return unread > 0;
}
