/** A part while it is being read: all its times count from its start, and barlines come last. */
#ifndef SMUCK_SMUCKISH_DRAFT_H
#define SMUCK_SMUCKISH_DRAFT_H

#include "pitches.h"

#include <score/nodes.h>

/** An event, meter, key or tempo. `order` keeps those at one time as they were written. */
typedef struct {
    smuck_beat position;
    size_t order;
    union {
        smuck_event event;
        smuck_meter meter;
        key_signature key;
        double bpm;
    };
} timed_sign;

typedef ARRAY(timed_sign) sign_list;

typedef struct {
    smuck_part *part; /**< With its name and settings, and no measures yet. */
    ARRAY(smuck_note *) notes;
    ARRAY(smuck_beat) barlines; /**< Rising, and after 0. */
    sign_list events;
    sign_list meters;
    sign_list keys;
    smuck_beat end; /**< The furthest that a voice has come. */
} part_draft;

/** By position, and then as written. */
void signs_sort(sign_list *signs);

/** A note of a plain score, or a rest if `spelling` is null. Null if memory ran out. */
smuck_note *draft_note(const smuck_spelling *spelling, smuck_beat length, double velocity);

smuck_status measure_add_key(smuck_measure *measure, smuck_beat onset, key_signature key);

/** Gives the part its measures, at most `most` of them, and moves the notes into those. */
smuck_status draft_finish(part_draft *draft, size_t most);

/** Frees all that the draft still has, and zeroes it. */
void draft_free(part_draft *draft);

#endif
