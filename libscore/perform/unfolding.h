/** Copying a score along its route. */
#ifndef SMUCK_UNFOLDING_H
#define SMUCK_UNFOLDING_H

#include "form.h"

/**
 * If the score has measure repeats, `*filled` becomes a copy with them written out; else null.
 * Free it even on failure.
 */
smuck_status fill_measure_repeats(const smuck_score *written, smuck_score **filled,
                                  smuck_error *error);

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

/** For each thing that a mark can set, such as the key of a staff: where it is set, and to what. */
typedef struct part_settings part_settings;

/** Null if memory ran out. */
part_settings *part_settings_new(const smuck_part *written, const score_form *form);
void part_settings_free(part_settings *settings);

/** Notes that the written measure `index` has been played. */
void part_settings_pass(part_settings *settings, size_t index);

/**
 * Marks in `landing`, a copy of a written measure, what is in force there and is not in force now.
 * Adds the number of marks to `*added`.
 */
smuck_status part_settings_restate(part_settings *settings, smuck_measure *landing, size_t *added);

#endif
