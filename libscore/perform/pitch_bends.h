/** A part's pitch bend over time, as events. */
#ifndef SMUCK_PITCH_BENDS_H
#define SMUCK_PITCH_BENDS_H

#include "performance.h"

/** In semitones: the widest range that synthesizers commonly allow. */
enum { WIDEST_BEND = 24 };

typedef struct {
    smuck_beat position;
    double semitones;
} bend_point;

typedef struct {
    performance *play;
    ARRAY(bend_point) points;
} bend_plan;

/** Whether the part has bend events of its own. */
bool part_has_bends(const smuck_part *part);

/** Moves evenly from the last bend to `semitones`, over a `span` that may be 0. */
void bend_to(bend_plan *plan, smuck_beat start, smuck_beat span, double semitones);

/** Gives the part the events, and a wider bend range if they need it. Frees the points. */
void bends_finish(bend_plan *plan);

#endif
