/** The form of a piece: where its repeats, endings and jumps lead, and the route through them. */
#ifndef SMUCK_FORM_H
#define SMUCK_FORM_H

#include "words.h"

#include <score/nodes.h>

/** In place of a measure's index. */
enum { NOWHERE = -1 };

/** A segno, a coda or an order to jump. */
typedef struct {
    bool present;
    pass_set passes;  /**< 0 unless the score says when it applies. */
    const char *name; /**< May be null. */
} form_sign;

/** One measure's share in the form, over all parts. */
typedef struct {
    /* As written */
    opening_barline opening;
    closing_barline closing;
    form_sign segno, coda, da_capo, dal_segno, to_coda, fine;
    jump_terms terms;
    bool starts_movement;

    /* As worked out */
    int repeat_to;
    int jump_to;
    int coda_at;
    int next;             /**< What follows if no repeat or jump is taken. */
    int first_ending;     /**< For a measure in an ending: where the first of its set starts. */
    int after_ending;     /**< For the first measure of an ending: the measure after its last. */
    bool closes_ending;   /**< Its repeat leads to the next pass through a set of endings. */
    bool in_early_ending; /**< In an ending that does not lead on to the measure after it. */
} form_measure;

typedef struct {
    const smuck_part *guide; /**< The part with the most measures. */
    form_measure *measures;  /**< Null if the piece is played straight through. */
    int count;
    ARRAY(size_t) route; /**< Measure indexes, in the order of playing. */
    const smuck_warnings *warnings;
    bool warned_of_number;
} score_form;

/** A form with no repeats or jumps. It need not be freed. */
score_form form_straight(const smuck_score *written);

/** Finds the form and the route. One that makes no sense is straight, with a warning. */
smuck_status form_find(score_form *form, const smuck_score *written, const smuck_warnings *warnings,
                       smuck_error *error);

/** Makes the form straight again. */
void form_free(score_form *form);

/**
 * Whether the measure starts a set of endings; and whether it comes after an early ending, and so
 * carries on from the measure before that set.
 */
bool form_starts_endings(const score_form *form, size_t index);
bool form_starts_later_ending(const score_form *form, size_t index);

/** Whether marks of this kind say where to go. */
static inline bool is_form_mark(mark_kind kind)
{
    return kind >= MARK_SEGNO && kind <= MARK_FINE;
}

/* The steps of form_find() */

/** Fills in `measures` as written, or leaves it null if there is no sign of any form. */
smuck_status form_gather_signs(score_form *form, const smuck_score *written);

/** These return false, having called form_give_up(), if the signs make no sense. */
bool form_link_repeats(score_form *form);
bool form_link_jumps(score_form *form);

/** Fills in `route`, with at most `most` measures. If it misses one, the form is straight. */
smuck_status form_walk(score_form *form, size_t most);

/** Warns of a `fault` at a measure, and of its `outcome`. */
void form_warn(const score_form *form, int index, const char *fault, const char *outcome);

/** Warns that the piece is played straight through because of `why`, and returns false. */
bool form_give_up(const score_form *form, int index, const char *why);

#endif
