/**
 * The dynamics of a part as a curve over its written measures, one for each staff. A note takes its
 * level from its written place, so after a jump the dynamic is that of the place landed on.
 */
#ifndef SMUCK_DYNAMICS_H
#define SMUCK_DYNAMICS_H

#include "directions.h"
#include "form.h"

#include <score/limits.h>

/** From `start` on the level moves evenly, and from `end` on it stays at `to`. */
typedef struct {
    double start;
    double end;
    double from;
    double to;
    const char *stress; /**< A dynamic such as "sfz", for the notes at `start`; or null. */
    bool is_return;     /**< No sign asks for it: it goes back to the last written level. */
} stretch;

typedef ARRAY(stretch) level_curve;

typedef struct {
    level_curve staves[LIMIT_STAVES];
    bool is_marked;
} part_dynamics;

/** Fills in the curves of `staves`, a set of bits. Free them even on failure. */
smuck_status dynamics_follow(part_dynamics *dynamics, const smuck_part *part,
                             const score_form *form, unsigned staves, bool as_written);
void dynamics_free(part_dynamics *dynamics);

const stretch *stretch_at(const level_curve *curve, double position);
double level_in(const stretch *span, double position);

/** The same for a note that starts at `position`, with the stress that it may have there. */
double attack_level(const stretch *span, double position);

/** The index of the curve for a note. */
static inline int staff_of(const smuck_note *note)
{
    return note->staff < LIMIT_STAVES ? note->staff : LIMIT_STAVES - 1;
}

#endif
