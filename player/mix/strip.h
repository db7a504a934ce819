/** One instrument's share of a block: its messages, each at its sample, and its sound between. */
#ifndef SMUCK_STRIP_H
#define SMUCK_STRIP_H

#include "instrument.h"

/** The longest that an instrument rings after its last note. */
enum { MAX_TAIL_SECONDS = 10 };

typedef struct {
    smuck_sample start;
    int frames;
    int sample_rate;
    bool timed;              /**< Whether to count the time that instruments take. */
    float *buses[BUS_COUNT]; /**< Added to. All null to play the messages and render nothing. */
} mix_block;

/** Plays and clears the strip's messages. Strips may be rendered side by side. */
void strip_render(smuck_instrument *instrument, const mix_block *block);

#endif
