/**
 * Keeping the parts of a printed score together, for the readers of any format.
 *
 * A file gives each part's measures by themselves, and they may disagree in length or in meter. A
 * reader keeps them outside their parts until all are read, and then has them aligned.
 */
#ifndef SMUCK_ALIGNMENT_H
#define SMUCK_ALIGNMENT_H

#include <score/nodes.h>

/** A reader fills in the first five, with BEAT_ZERO for a length that it knows nothing of. */
typedef struct {
    smuck_measure *measure; /**< Owned; null once it has joined its part. */
    /** Where its notes end, whole-measure rests aside. A reader sets it for a gap at the end. */
    smuck_beat extent;
    smuck_beat rest_extent;    /**< Of its whole-measure rest, up to the barline; else 0. */
    smuck_meter *staff_meters; /**< Owned. LIMIT_STAVES of them, or null if none has its own. */
    bool is_missing;           /**< The file does not have it. */

    /* For the reader's own use */
    size_t filed;      /**< Its index in the file. */
    size_t rest_count; /**< Of the rest of several measures that starts here; else 0. */

    /* Found while aligning */
    size_t part;
    bool may_be_pickup;
    bool has_whole_rest; /**< One that is taken for a measure's rest. */
    bool repeats;        /**< It has a sign for music that is not written out. */
    bool runs_on;        /**< A staff's notes cross its barlines, so `extent` is final. */

    /* Where it came to lie, since its barlines may have been drawn again */
    smuck_beat onset;
    smuck_beat length;
    smuck_beat scale; /**< What its times were multiplied by. */
} waiting_measure;

typedef ARRAY(waiting_measure) waiting_measures;

void waiting_measure_free(waiting_measure *waiting);

typedef enum {
    FAULT_OVERFULL,
    FAULT_SURPLUS_REST,
    FAULT_SHORT,
    FAULT_EMPTY,
    FAULT_MISSING,
    FAULT_UNSHARED_REPEAT,
} bar_fault;

typedef struct {
    smuck_score *score;      /**< It has all its parts, and they have no measures. */
    waiting_measures *parts; /**< For each of them, and equally long. */
    bool trusts_rests;       /**< No rest is too long or too short by mistake. */
    void (*report)(void *context, size_t part, smuck_measure *measure, bar_fault fault);
    void *context;
} alignment;

/** Gives the measures their lengths, and moves them into the score. */
smuck_status align_parts(const alignment *job);

/* For the files that do this */

/** Fits the staves that have meters of their own to the rest of their part. */
smuck_status align_staves(waiting_measures *part);

/** Multiplies the times on `staves`, which are bits. Marks for all staves go with the top one. */
smuck_status measure_scale_staves(smuck_measure *measure, unsigned staves, smuck_beat factor);

#endif
