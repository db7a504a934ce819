/**
 * The four levels of a score: a score has parts, a part has measures, a measure has notes.
 *
 * A node belongs to its parent, and its address stays the same until it is erased. A function that
 * puts a node into a parent *takes* it: the node is freed if the call fails, and a null node counts
 * as memory having run out, so `smuck_measure_add(measure, smuck_note_new(...))` needs one check.
 * A node that already has a parent is refused and left alone.
 *
 * Indexes count from 0; asking for a child past the end gives null. Any number of threads may read
 * a tree that none is changing.
 */
#ifndef SMUCK_TREE_H
#define SMUCK_TREE_H

#include <smuck/beat.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_score smuck_score;
typedef struct smuck_part smuck_part;
typedef struct smuck_measure smuck_measure;
typedef struct smuck_note smuck_note;

/** A time signature: 6/8 is `{6, 8}`. `{0, 0}` is no meter. */
typedef struct {
    int count;
    int unit;
} smuck_meter;

/** The beats in a full measure. Invalid for no meter. */
SMUCK_API smuck_beat smuck_meter_length(smuck_meter meter);

SMUCK_END_DECLARATIONS

#endif
