/**
 * Changes to a whole score, written or plain. docs/transforms.md describes each.
 *
 * A transform edits its score in place; on failure the score is as it was. The parts that remain
 * keep their addresses and ids, so a playhead goes on with them. Their measures and notes are
 * replaced by new ones, unless only pitches or velocities change. A note keeps its id; further
 * copies of it, and the notes of another score, get new ones.
 *
 * A bad name or argument is SMUCK_ERROR_ARGUMENT. A good one that does not suit this score, such as
 * a part that it does not have, is SMUCK_ERROR_INPUT.
 */
#ifndef SMUCK_TRANSFORM_H
#define SMUCK_TRANSFORM_H

#include <smuck/score.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    SMUCK_TAKES_NOTHING,
    SMUCK_TAKES_TEXT,
    SMUCK_TAKES_OPTIONAL_TEXT,
    SMUCK_TAKES_SCORE,
} smuck_transform_input;

/** A row of the table of transforms. Only the library makes these, and it may add members. */
typedef struct {
    const char *name; /**< Such as "to-key". */
    smuck_transform_input takes;
    const char *argument; /**< What help calls it, such as "KEY"; null if it takes nothing. */
    const char *help;
} smuck_transform;

/** Each transform; null past the last. */
SMUCK_API const smuck_transform *smuck_transform_at(size_t index);

/** The transform with this name, in which `_` may stand for `-`; null if there is none. */
SMUCK_API const smuck_transform *smuck_transform_find(const char *name);

/** Checks a name and its text, which may be null, without a score. */
SMUCK_API smuck_status smuck_transform_check(const char *name, const char *argument,
                                             smuck_error *error);

/**
 * Applies a transform by name, as in `("transpose", "M2")`. `argument` is null or "" for none.
 * `other` is null but for SMUCK_TAKES_SCORE; it is only read, and may be `score`. The same `seed`
 * gives the same chances on every machine.
 */
SMUCK_API smuck_status smuck_score_transform(smuck_score *score, const char *name,
                                             const char *argument, const smuck_score *other,
                                             uint64_t seed, const smuck_warnings *warnings,
                                             smuck_error *error);

/* The most usual ones, with typed arguments and without warnings. */

SMUCK_API smuck_status smuck_score_transpose(smuck_score *score, double semitones,
                                             smuck_error *error);
SMUCK_API smuck_status smuck_score_retrograde(smuck_score *score, smuck_error *error);
SMUCK_API smuck_status smuck_score_stretch(smuck_score *score, smuck_beat factor,
                                           smuck_error *error);
SMUCK_API smuck_status smuck_score_shift(smuck_score *score, smuck_beat beats, smuck_error *error);
SMUCK_API smuck_status smuck_score_quantize(smuck_score *score, smuck_beat grid,
                                            smuck_error *error);
SMUCK_API smuck_status smuck_score_concatenate(smuck_score *score, const smuck_score *other,
                                               smuck_error *error);
SMUCK_API smuck_status smuck_score_overlay(smuck_score *score, const smuck_score *other,
                                           smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
