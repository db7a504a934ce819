/**
 * The way to the conductor for those who may come in floods. They pass one at a time, and each
 * leaves the conductor alone for longer than it took, so the music keeps most of its thread.
 */
#ifndef SMUCK_TURNSTILE_H
#define SMUCK_TURNSTILE_H

#include "stage.h"

#include <pthread.h>

typedef struct {
    smuck_engine *engine;
    pthread_mutex_t lock;
    double next_turn;
} turnstile;

void turnstile_open(turnstile *gate, smuck_engine *engine);
void turnstile_close(turnstile *gate);

/** As smuck_engine_call(). Not for the conductor. */
void turnstile_call(turnstile *gate, smuck_action *action, void *context);

/** Stops the engine between two calls. Later ones run on their own threads, one at a time. */
smuck_status turnstile_stop_stage(turnstile *gate, stage *stopping, smuck_error *error);

#endif
