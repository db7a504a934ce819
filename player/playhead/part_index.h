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
    ARRAY(indexed_note) notes; /**< By start. */
    size_t *by_end;            /**< Indexes into `notes`. */
    double *reach;             /**< A binary tree over `notes` of the latest end below each node. */
    size_t leaves;
    part_events events;
} part_index;

typedef void note_visitor(void *context, size_t note);

/** False, leaving nothing to free, if memory ran out. */
bool part_index_build(part_index *index, const smuck_part *part, const shared_events *shared);
void part_index_free(part_index *index);

/** Where the last note ends; 0 if there is none. */
double part_index_end(const part_index *index);

/** Visits, in order, each note that starts before `beat` and ends after it. */
void part_index_stab(const part_index *index, double beat, note_visitor *visit, void *context);

#endif
