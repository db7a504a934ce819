/**
 * All that a running daemon has. Its clients' threads reach the conductor's part by house_call().
 */
#ifndef SMUCK_HOUSE_H
#define SMUCK_HOUSE_H

#include "feed.h"
#include "grid.h"
#include "journal.h"
#include "playing/turnstile.h"

#include <semaphore.h>

typedef struct {
    stage stage;
    const arguments *defaults; /**< Those of `serve`, whose choice of sounds each piece inherits. */
    journal journal;
    turnstile gate;
    sem_t loading; /**< Bounds the pieces being loaded at once, and so the memory that takes. */
    atomic_bool asked_to_quit;

    /* The conductor's. */
    bool closed;
    lineup lineup;
    diary diary;
    feed feed;
} house;

/** Opens a live stage and starts it. Null on failure. */
house *house_open(const arguments *args, smuck_error *error);

/** Work for the conductor that can fail. */
typedef smuck_status house_errand(house *in, void *context, smuck_error *error);

/** Runs `errand` on the conductor and waits for it. Fails once the house has been cleared. */
smuck_status house_call(house *self, house_errand *errand, void *context, smuck_error *error);

/** Frees the scores of the pieces that have gone. Not for the conductor. */
void house_tidy(house *self);

/** Removes every piece and stops the engine; see smuck_engine_stop(). */
smuck_status house_clear(house *self, smuck_error *error);

/** Call it after house_clear(), when no other thread uses the house. */
void house_free(house *self);

#endif
