/** One piece on a stage of its own, from start to end: what `play`, `render` and `events` share. */
#ifndef SMUCK_RECITAL_H
#define SMUCK_RECITAL_H

#include "piece.h"

#include <stdatomic.h>

/** It must not move while it is open. Its members are the conductor's, but for the last two. */
typedef struct {
    stage stage;
    piece *piece; /**< Null once it has ended. */
    smuck_task *curtain;
    double duration; /**< From --duration; infinite without it. */
    double seconds;  /**< How long it will play, as a piece has it. */
    bool failed;

    atomic_bool over;
    atomic_bool cut_short; /**< By --duration. */
} recital;

/** Loads and starts the piece that `args` name on `self->stage`, which is open. */
smuck_status recital_begin(recital *self, const arguments *args, smuck_error *error);

/** Ends the piece after `seconds` from the start, if it is still playing then. */
void recital_limit(recital *self, double seconds);

/** Fails for an offline recital that would never end. */
smuck_status recital_check_ends(const recital *self, smuck_error *error);

/** Fails once an offline recital of unknown length has gone on for longer than anyone meant. */
smuck_status recital_check_overrun(const recital *self, smuck_error *error);

/** Frees the piece and closes the stage. Returns `status`, or a failure if the piece had one. */
smuck_status recital_close(recital *self, smuck_status status, smuck_error *error);

#endif
