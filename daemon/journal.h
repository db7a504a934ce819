/**
 * The daemon's latest messages. Whoever reports one never waits for a reader, so a stalled terminal
 * or client loses messages and holds nothing up.
 */
#ifndef SMUCK_JOURNAL_H
#define SMUCK_JOURNAL_H

#include <jansson.h>

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

enum { JOURNAL_LENGTH = 256, JOURNAL_ENTRY_SIZE = 1200 };

typedef struct {
    char text[JOURNAL_ENTRY_SIZE];
} journal_entry;

typedef struct {
    pthread_mutex_t lock;
    uint64_t written;
    journal_entry entries[JOURNAL_LENGTH];
} journal;

/** Takes in all that is given to report(), until it is closed. */
void journal_open(journal *self);
void journal_close(journal *self);

/** What this thread reports goes to `messages`, an array, instead; null undoes that. */
void journal_capture(json_t *messages);

/** A cursor for reading what is written from now on. */
uint64_t journal_end(journal *self);

/** Reads the next message, or one that says how many were lost. False if there is none. */
bool journal_read(journal *self, uint64_t *cursor, journal_entry *next);

#endif
