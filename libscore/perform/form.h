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
    bool holds;   /**< It is present or implied, and has not been passed over. */
    bool in_data; /**< The file gives it as more than words. */
    bool late;    /**< It stands in the second half of its measure. */
    bool used;
    pass_set passes;  /**< 0 unless the score says when it applies. */
    const char *name; /**< May be null. */
} form_sign;

/** One measure's share in the form, over all parts. */
typedef struct {
    /* As written */
    opening_barline opening;
    closing_barline closing;
    form_sign segno, coda, da_capo, dal_segno, to_coda, fine;
    unsigned terms; /**< The jump_term bits of its D.C. or D.S. */
    form_heading heading;
    int times_in_words;

    /* As worked out */
    bool restarts_numbers;
    bool starts_section;  /**< After a final barline, or where the numbers start again. */
    bool starts_movement; /**< A section that is no trio, coda or other sequel to the last. */
    bool opens_repeat;    /**< As `opening` has them, unless they have been passed over. */
    pass_set ending;
    int outer_repeat; /**< For the start of a repeat: that of the one around it. */
    int repeat_to;
    int jump_to;
    int jump_ends_at; /**< For a jump with no Fine: the first measure not to play again. */
    int jump_endings; /**< For a jump: the set of endings that says how often to take it. */
    int coda_at;
    int next;             /**< What follows if no repeat or jump is taken. */
    int first_ending;     /**< For a measure in an ending: where the first of its set starts. */
    int ending_start;     /**< And where its own ending starts. */
    int after_ending;     /**< For the first measure of an ending: the measure after its last. */
    pass_set set_passes;  /**< For the first measure of a set of endings: the passes of them all. */
    bool closes_ending;   /**< Its repeat leads to the next pass through a set of endings. */
    bool in_early_ending; /**< In an ending that does not lead on to the measure after it. */
    bool played;
} form_measure;

typedef struct {
    const smuck_part *guide; /**< The part with the most measures. */
    form_measure *measures;  /**< Null if the piece is played straight through. */
    int count;
    ARRAY(size_t) route; /**< Measure indexes, in the order of playing. */
    const smuck_warnings *warnings;
    int warning_count;
} score_form;

/** A form with no repeats or jumps. It need not be freed. */
score_form form_straight(const smuck_score *written);

/** Finds the form and the route. A sign that makes no sense is passed over, with a warning. */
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

/** Needs only the barlines and the headings. */
void form_find_sections(score_form *form);
void form_find_movements(score_form *form);

/** This may be called again once a sign has been passed over. */
void form_link_repeats(score_form *form);
void form_link_jumps(score_form *form);

/** Fills in `route`, with at most `most` measures, and notes what is `played` and `used`. */
smuck_status form_walk(score_form *form, size_t most);

/** Warns of a `fault` at a measure, and of its `outcome`. */
void form_warn(score_form *form, int index, const char *fault, const char *outcome);

/** These take a sign, or the bracket of an ending, out of the form, with a warning. */
void form_pass_over(score_form *form, int index, form_sign *sign, const char *fault);
void form_pass_over_ending(score_form *form, int index, const char *fault);

static inline bool has_jump(const form_measure *measure)
{
    return measure->da_capo.holds || measure->dal_segno.holds;
}

/** Whether it ends with anything but an ordinary barline. */
static inline bool ends_passage(const form_measure *measure)
{
    return measure->closing.repeat || measure->closing.style != BAR_REGULAR;
}

/** Whether a repeat goes back to it, if one follows and no other start comes first. */
static inline bool may_start_repeat(const form_measure *measure)
{
    return measure->opens_repeat || measure->starts_section || measure[-1].closing.repeat;
}

#endif
