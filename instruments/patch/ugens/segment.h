/** One stretch of an envelope: from a level to another, along a curve, in a number of frames. */
#ifndef SMUCK_PATCH_SEGMENT_H
#define SMUCK_PATCH_SEGMENT_H

#include <stdint.h>

typedef enum {
    CURVE_LINEAR,
    CURVE_EXPONENTIAL,
    CURVE_STEP,
    CURVE_SINE,
    CURVE_WELSH,
    CURVE_SQUARED,
    CURVE_CUBED,
    CURVE_BENT, /**< By a number: below 0 it starts fast, and above 0 slowly. */
} curve_kind;

/** The names of the kinds before CURVE_BENT, then null. */
extern const char *const segment_curve_names[];

typedef struct {
    curve_kind kind;
    double bend;
} curve;

typedef struct {
    double level; /**< What the next frame will be. */
    double from;
    double to;
    double factor; /**< Most curves go by level = level * factor + term. */
    double term;
    int64_t length;
    int64_t left; /**< 0 once it has arrived, after which it holds its level. */
    curve_kind kind;
} segment;

/** Sets off from the present level. `frames` is rounded; with none, it arrives at once. */
void segment_start(segment *self, double to, double frames, curve shape);

/** Writes up to `frames`, and returns how many: fewer if it arrives on the way. */
int segment_run(segment *self, float *out, int frames);

#endif
