/**
 * A part, flattened for playing. It copies all that it needs, so it stays valid, if out of date,
 * whatever is done to the part.
 */
#ifndef SMUCK_PART_INDEX_H
#define SMUCK_PART_INDEX_H

#include "desk/desk.h"
#include "part_events.h"

/** Equal exact beats give equal doubles, so one note's end and the next one's start coincide. */
typedef struct {
    double start;
    double end;
    smuck_played_note played;
    note_origin origin;
    payload *payload;
    size_t order; /**< In the part, to keep sorting stable. */
} indexed_note;

typedef struct {
    uint64_t part_id; /**< These three say what it was built from. */
    uint64_t revision;
    uint64_t shared_digest;
    ARRAY(indexed_note) notes; /**< By start. */
    size_t *by_end;            /**< Indexes into `notes`. */
    double *reach;             /**< A binary tree over `notes` of the latest end below each node. */
    size_t leaves; /**< Its root is node 1, and the children of node `n` are `2n` and `2n + 1`. */
    size_t *slots; /**< For each note, one more than its place in its cursor's `held`; or 0. */
    part_events events;
} part_index;

/** False if memory ran out; free it either way. */
bool part_index_build(part_index *index, const smuck_part *part, const shared_events *shared);
void part_index_free(part_index *index);

/** Where the last note ends; 0 if there is none. */
double part_index_end(const part_index *index);

#endif
