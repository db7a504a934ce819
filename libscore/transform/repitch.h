/** Giving every pitched note a new pitch, in place. */
#ifndef SMUCK_TRANSFORM_REPITCH_H
#define SMUCK_TRANSFORM_REPITCH_H

#include "kind.h"

typedef struct pitch_map pitch_map;

struct pitch_map {
    /** Where a pitch goes, when the key in force has `fifths` sharps. */
    smuck_spelling (*pitch)(const pitch_map *map, smuck_spelling from, int fifths);

    /** Where a key signature goes. It may be past seven sharps. Null keeps it. */
    int (*key)(const pitch_map *map, int fifths);

    const transform_args *args;
    int opening_key;   /**< In force before a part's first signature. */
    bool keeps_chords; /**< Chord symbols can move with the notes, so they are not removed. */
    bool mirrors;      /**< Up becomes down, in ornaments and modes too. */
    bool by_letters;   /**< Where a note goes depends on its spelling, so that must be kept. */

    /** The spelling of a note that has none. Null takes the usual one in the key. */
    smuck_spelling (*spell)(const pitch_map *map, double pitch, int fifths);
};

/** Fails, with nothing changed, if a note would leave the pitches 0 to 127. */
smuck_status repitch(transform_job *job, const pitch_map *map);

#endif
