/** Note values and tuplets for stretches of time in a bar. */
#ifndef SMUCK_RHYTHM_H
#define SMUCK_RHYTHM_H

#include "engraving.h"

/** Where the beats of a bar fall. */
typedef struct {
    int64_t divisions;
    ticks start;
    ticks end;
    ticks downbeat; /**< Before `start`, in a pickup. */
    ticks beat;     /**< What is counted: a dotted quarter in 6/8. */
    bool is_compound;
    ticks middle;  /**< The secondary stress, from the downbeat; 0 if the meter has none. */
    bool is_loose; /**< The voice at hand is off the grid, so it gets the nearest values. */
} bar_pulse;

bar_pulse rhythm_pulse(const engraving *page, size_t bar, smuck_meter meter);

/** `actual` notes in the time of `normal`, from `start` to `end`. */
typedef struct {
    ticks start;
    ticks end;
    int actual;
    int normal;
} tuplet_span;

typedef ARRAY(tuplet_span) tuplet_list;

/**
 * Lists tuplets that hold those of the `cuts` that no plain value reaches. The cuts rise from the
 * bar's start to its end. If a cut is out of reach, there are no tuplets and the pulse is made
 * loose. False if memory ran out.
 */
bool rhythm_find_tuplets(bar_pulse *pulse, const ticks *cuts, size_t count, tuplet_list *tuplets);

typedef struct {
    ticks length;
    note_type type; /**< TYPE_NONE for a sliver, which is nearer to nothing than to any. */
    int dots;
    bool is_exact;
} note_value;

/** The first of the values that fill `from` to `to`, which lie in `tuplet` unless that is null. */
note_value rhythm_next_value(const bar_pulse *pulse, const tuplet_span *tuplet, ticks from,
                             ticks to, bool is_rest);

#endif
