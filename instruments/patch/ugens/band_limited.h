/** How a step and a corner differ from themselves once filtered to below half the sample rate. */
#ifndef SMUCK_PATCH_BAND_LIMITED_H
#define SMUCK_PATCH_BAND_LIMITED_H

#include "ugen.h"

enum { STEP_REACH = 16, STEP_DETAIL = 64 };

/**
 * Row R is for an edge R / STEP_DETAIL of a sample before a frame, and has the frames around it,
 * with that one at STEP_REACH.
 */
typedef struct {
    float rows[STEP_DETAIL + 1][2 * STEP_REACH];
} correction;

struct step_tables {
    correction step;
    correction corner;
};

void step_tables_fill(step_tables *tables);

#endif
