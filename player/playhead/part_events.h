/** The events that a part plays: its own, those that it shares, and those that resets come to. */
#ifndef SMUCK_PART_EVENTS_H
#define SMUCK_PART_EVENTS_H

#include "desk/controls.h"
#include "mix/payload.h"
#include "shared_events.h"

typedef struct {
    double beat;
    smuck_event event;
    payload *payload;
    bool foreign; /**< SysEx of another part's, which alone sends it on. */
} indexed_event;

typedef struct {
    ARRAY(indexed_event) list;   /**< By beat. */
    ARRAY(controls) checkpoints; /**< The state before every so many events. */
} part_events;

/** `entrance` is the beat of the first note. False if memory ran out; free them either way. */
bool part_events_build(part_events *events, const smuck_part *part, const shared_events *shared,
                       double entrance);
void part_events_free(part_events *events);

/** The state after the first `count` of them. */
controls part_events_controls(const part_events *events, size_t count);

#endif
