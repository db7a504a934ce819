/**
 * Music from SMucKish text, which docs/smuckish.md describes.
 *
 * A failure's message gives the line and the column, and shows the line with a caret. Functions
 * without a `warnings` argument clamp dynamics in silence.
 */
#ifndef SMUCK_SMUCKISH_H
#define SMUCK_SMUCKISH_H

#include <smuck/score.h>

SMUCK_BEGIN_DECLARATIONS

/* Interleaved text, such as "k1# g4|q|mf a b c d|h". Each returns a new node, or null. */

/** Takes all that a .smk file may say. The score is plain: it can be played as it is. */
SMUCK_API smuck_score *smuck_score_from_smuckish(const char *text, smuck_error *error);

/** The same, with warnings. `name` is what messages call the text. */
SMUCK_API smuck_score *smuck_score_parse(const char *text, const char *name,
                                         const smuck_warnings *warnings, smuck_error *error);

/** These fail if the text makes more than one such node. Tempi and titles are left out. */
SMUCK_API smuck_part *smuck_part_from_smuckish(const char *text, smuck_error *error);
SMUCK_API smuck_measure *smuck_measure_from_smuckish(const char *text, smuck_error *error);
SMUCK_API smuck_note *smuck_note_from_smuckish(const char *text, smuck_error *error);

/**
 * The notes and events of a plain measure, and the key in force, as one line to free(). Null on
 * failure. It has no meter, and its rests are drawn afresh; docs/smuckish.md says what else is
 * lost.
 */
SMUCK_API char *smuck_measure_to_smuckish(const smuck_measure *measure, smuck_error *error);

/* Layers, such as "c4 d e:g", "q ex2" and "mf". */

typedef enum { SMUCK_LAYER_PITCHES, SMUCK_LAYER_RHYTHMS, SMUCK_LAYER_DYNAMICS } smuck_layer;

/** A score of one measure. Any layer may be null. The longest decides the count of notes. */
SMUCK_API smuck_score *smuck_score_from_layers(const char *pitches, const char *rhythms,
                                               const char *dynamics, const smuck_warnings *warnings,
                                               smuck_error *error);

/**
 * Gives the values of one layer to the notes, chords and rests in turn, and keeps their other
 * layers. The shorter side repeats its last value. The notes are replaced by new ones, laid end to
 * end, and the measure's length follows them. On failure nothing has changed.
 */
SMUCK_API smuck_status smuck_measure_set_layer(smuck_measure *measure, smuck_layer layer,
                                               const char *text, const smuck_warnings *warnings,
                                               smuck_error *error);

/** The same, over all measures. The last takes any extra values; an empty part is given one. */
SMUCK_API smuck_status smuck_part_set_layer(smuck_part *part, smuck_layer layer, const char *text,
                                            const smuck_warnings *warnings, smuck_error *error);

/**
 * One layer of a measure, as a line to free() that smuck_measure_set_layer() takes. A chord has the
 * dynamic of its first note. Null, with SMUCK_ERROR_INPUT, unless the notes, chords and rests
 * follow each other from the start of the measure, which they do not if it has several voices.
 */
SMUCK_API char *smuck_measure_get_layer(const smuck_measure *measure, smuck_layer layer,
                                        smuck_error *error);

/* Layers as plain arrays of `*count` values. Release each with one free(). Null on failure. */

/** The pitches of one token: none for a rest, and several for a chord. */
typedef struct {
    const double *pitches;
    size_t count;
} smuck_pitch_group;

SMUCK_API smuck_pitch_group *smuck_pitches_from_smuckish(const char *text, size_t *count,
                                                         smuck_error *error);

/** A tie adds to the value before it. */
SMUCK_API smuck_beat *smuck_rhythms_from_smuckish(const char *text, size_t *count,
                                                  smuck_error *error);

SMUCK_API double *smuck_dynamics_from_smuckish(const char *text, size_t *count,
                                               const smuck_warnings *warnings, smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
