/** Copying a score along its route. */
#ifndef SMUCK_UNFOLDING_H
#define SMUCK_UNFOLDING_H

#include "form.h"

/** Writes out the music under measure and beat repeats. On failure only some may be. */
smuck_status fill_measure_repeats(smuck_score *score, smuck_error *error);

/**
 * A copy of `written` along the route of `form`, with no signs of form, and with each measure's
 * `origin` set. Its tempi come from `tempi`, and at a place landed on from `landing_tempi`.
 */
smuck_score *unfold_along(const smuck_score *written, const score_form *form,
                          const smuck_score *tempi, const smuck_score *landing_tempi,
                          smuck_error *error);

/** What a copy counts for against the limit on notes: one, and more for much text. */
size_t note_weight(const smuck_note *note);
size_t text_weight(const char *text);

/**
 * Wherever a jump lands in `unfolded`, marks what is in force at that place in `written`. Adds the
 * weight of those marks to `*total`.
 */
smuck_status restate_settings(smuck_part *unfolded, const smuck_part *written,
                              const score_form *form, size_t *total);

#endif
