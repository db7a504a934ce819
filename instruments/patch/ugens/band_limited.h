/** How a step and a corner differ from themselves once filtered to below half the sample rate. */
#ifndef SMUCK_PATCH_BAND_LIMITED_H
#define SMUCK_PATCH_BAND_LIMITED_H

#include "ugen.h"

enum { STEP_REACH = 16, STEP_DETAIL = 64, STEP_POINTS = STEP_REACH * STEP_DETAIL };

/** By the distance after it, in 1 / STEP_DETAIL of a sample. A step is odd and a corner even. */
struct step_tables {
    float step[STEP_POINTS + 2];
    float corner[STEP_POINTS + 2];
};

void step_tables_fill(step_tables *tables);

#endif
