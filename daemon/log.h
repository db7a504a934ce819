/**
 * The daemon's latest messages. Whoever writes one never waits for a reader, so a stalled terminal
 * or client loses messages and holds nothing up.
 */
#ifndef SMUCK_LOG_H
#define SMUCK_LOG_H

#include <jansson.h>

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

enum { LOG_LENGTH = 256, LOG_ENTRY_SIZE = 1200 };

typedef struct {
    char text[LOG_ENTRY_SIZE];
} log_entry;

typedef struct {
    pthread_mutex_t lock;
    uint64_t written;
    log_entry entries[LOG_LENGTH];
} message_log;

void log_open(message_log *self);
void log_close(message_log *self);

/** Adds a message. It suits a smuck_warnings whose context is the log. */
void log_write(void *context, const char *message);

/** What this thread writes goes to `messages`, an array, instead; null undoes that. */
void log_capture(json_t *messages);

/** A cursor for reading what is written from now on. */
uint64_t log_end(message_log *self);

/** Reads the next message, or one that says how many were lost. False if there is none. */
bool log_read(message_log *self, uint64_t *cursor, log_entry *next);

#endif
