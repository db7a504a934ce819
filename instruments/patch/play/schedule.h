/**
 * The declarative scheduler. It runs where the voices do, so each change falls on its own sample.
 */
#ifndef SMUCK_PATCH_SCHEDULE_H
#define SMUCK_PATCH_SCHEDULE_H

#include "renderer.h"

/** Finds each change's first firing from now on. Call it when the program is new. */
void patch_schedule_seek(patch_renderer *renderer);

/**
 * Goes on at `bpm`. Unless `beat` is NaN, it first waits for up to a beat, so that its own beats
 * fall on those of a clock that is now at `beat`.
 */
void patch_schedule_set_tempo(patch_renderer *renderer, double bpm, double beat);

/** Makes the changes that are due now, and gives the sample of the next; NEVER if none is left. */
int64_t patch_schedule_run(patch_renderer *renderer);

#endif
