/** The options that set a playhead going. */
#ifndef SMUCK_STEERING_H
#define SMUCK_STEERING_H

#include "piece.h"

/**
 * Applies them to a playhead that is not yet attached, and works out `seconds` as a piece has it.
 */
smuck_status steering_apply(smuck_playhead *head, const arguments *args, int sample_rate,
                            double *seconds, smuck_error *error);

/** A number that smuck_playhead_get() gives; 0 if it gives none. */
double playhead_number(smuck_playhead *head, const char *path);

#endif
