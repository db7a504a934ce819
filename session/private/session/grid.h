/** A time in the music: the next barline, or the next multiple of some beats or some time. */
#ifndef SMUCK_GRID_H
#define SMUCK_GRID_H

#include <smuck/session.h>

/** Less than any step between two notes, and more than the rounding of a place. */
#define GRID_TOLERANCE 1e-7

typedef enum { GRID_NOW, GRID_BAR, GRID_BEATS, GRID_TIME } grid_unit;

typedef struct {
    grid_unit unit;
    double period; /**< In beats, or in samples. */
    double offset_beats;
    smuck_sample offset_samples;
} grid;

/** Reads `at` and `offset` of `when`, which may be null. */
smuck_status grid_parse(const smuck_when *when, int sample_rate, grid *parsed, smuck_error *error);

bool grid_is_now(grid when);

#endif
