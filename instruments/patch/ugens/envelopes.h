/** The envelopes that envGen follows. Their numbers are its items, so they can be set like any. */
#ifndef SMUCK_PATCH_ENVELOPES_H
#define SMUCK_PATCH_ENVELOPES_H

#include "segment.h"
#include "ugen.h"

enum { MAX_SHAPE_NUMBERS = 7, MAX_SHAPE_STAGES = 4, NO_SUSTAIN = -1 };

typedef struct {
    double levels[MAX_SHAPE_STAGES + 1];
    double times[MAX_SHAPE_STAGES];
} breakpoints;

/** An envelope with a name, such as adsr. */
typedef struct {
    const char *name;
    ugen_input numbers[MAX_SHAPE_NUMBERS + 1]; /**< Ends with one of no name. */
    breakpoints (*expand)(const double *numbers);
    int stage_count;
    int sustain_point;
    curve curve;
} envelope_shape;

/** Ends with a row of no name. */
extern const envelope_shape envelope_shapes[];

struct envelope_plan {
    const envelope_shape *shape; /**< Null if the items are the levels and then the times. */
    int stage_count;
    int sustain_point;
    curve curves[MAX_STAGES];
};

#endif
