/**
 * New instruments for a playing score, named by the path `instrument` or `PART.instrument`. It
 * takes three steps, so that the slow one need not be the conductor's.
 */
#ifndef SMUCK_RECASTING_H
#define SMUCK_RECASTING_H

#include "casting.h"

#include <smuck/playhead.h>

typedef struct recasting recasting;

bool is_instrument_path(const char *path);

/** Keeps all that it needs of `cast` and of the score. On the conductor. Null on failure. */
recasting *recasting_plan(casting *cast, const smuck_score *score, const char *path,
                          smuck_error *error);

/** Makes the instruments. Any thread. */
smuck_status recasting_make(recasting *self, const char *spec, smuck_error *error);

/** Gives them to those of their parts that `head` still has. On the conductor. */
smuck_status recasting_apply(recasting *self, smuck_playhead *head, smuck_error *error);

void recasting_free(recasting *self);

#endif
