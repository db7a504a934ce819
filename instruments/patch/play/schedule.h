/**
 * The declarative scheduler. It runs where the voices do, so each change falls on its own sample.
 */
#ifndef SMUCK_PATCH_SCHEDULE_H
#define SMUCK_PATCH_SCHEDULE_H

#include "ensemble.h"

/** Finds each change's first firing from now on. Call it when the program is new. */
void patch_schedule_seek(patch_ensemble *ensemble);

/** Makes the changes that are due now, and gives the sample of the next; NEVER if none is left. */
int64_t patch_schedule_run(patch_ensemble *ensemble);

#endif
