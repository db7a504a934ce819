/** Bending time between barlines that stay where they are. */
#ifndef SMUCK_TRANSFORM_WARP_H
#define SMUCK_TRANSFORM_WARP_H

#include "kind.h"

typedef struct time_warp time_warp;

struct time_warp {
    /** Where `position` goes. `measure` is the one that it lies in, or else the last. */
    smuck_beat (*move)(const time_warp *warp, const smuck_measure *measure, smuck_beat position);

    const transform_args *args;
    uint64_t seed;
    smuck_beat shortest; /**< What a note that shrinks to nothing lasts; if invalid, as before. */
    bool confined;       /**< No note leaves its measure, as it must not where there are repeats. */
    bool spares_tuplets;
    bool moves_controls; /**< If not, only what sets up a sound moves, to stay before its notes. */
};

smuck_status part_warp(smuck_part *part, const time_warp *warp);

/** Moves a MIDI file's lyrics and markers along with the notes. */
void score_warp_words(smuck_score *score, const time_warp *warp);

#endif
