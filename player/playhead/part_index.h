/**
 * A part, flattened for playing. It copies all that it needs, so it stays valid, if out of date,
 * whatever is done to the part.
 */
#ifndef SMUCK_PART_INDEX_H
#define SMUCK_PART_INDEX_H

#include "desk/desk.h"
#include "shared_events.h"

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
    double beat;
    smuck_event event;
    payload *payload;
    bool foreign; /**< SysEx of another part's, which alone sends it on. */
} indexed_event;

/** The events that a part plays: its own, those that it shares, and those that resets come to. */
typedef struct {
    ARRAY(indexed_event) list;   /**< By beat. */
    ARRAY(controls) checkpoints; /**< The state before every so many events. */
} part_events;

typedef struct {
    uint64_t part_id; /**< These three say what it was built from. */
    uint64_t revision;
    uint64_t shared_digest;
    ARRAY(indexed_note) notes; /**< By start. */
    size_t *by_end;            /**< Indexes into `notes`. */
    /** A binary tree over `notes` of the latest end below each node, with the root at 1. */
    double *reach;
    size_t leaves;
    size_t *slots; /**< For each note, one more than its place in its cursor's `held`; or 0. */
    part_events events;
} part_index;

/** False if memory ran out; free it either way. */
bool part_index_build(part_index *index, const smuck_part *part, const shared_events *shared);
void part_index_free(part_index *index);

/** Where the last note ends; 0 if there is none. */
double part_index_end(const part_index *index);

/* part_events.c */

/** `entrance` is the beat of the first note. False if memory ran out; free them either way. */
bool part_events_build(part_events *events, const smuck_part *part, const shared_events *shared,
                       double entrance);
void part_events_free(part_events *events);

/** The state after the first `count` of them. */
controls part_events_controls(const part_events *events, size_t count);

#endif
