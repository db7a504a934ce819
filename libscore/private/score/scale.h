/** Scales as the intervals above any root. */
#ifndef SMUCK_SCALE_H
#define SMUCK_SCALE_H

#include <score/interval.h>

typedef struct {
    int count;
    interval degrees[SMUCK_MOST_TONES]; /**< Rising from the root, within an octave. */
} scale_shape;

/** SMUCK_ERROR_INPUT, with the likely name, if there is no such scale. */
smuck_status scale_find(const char *name, scale_shape *shape, smuck_error *error);

#endif
