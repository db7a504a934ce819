/** From what is written to what is played. */
#ifndef SMUCK_PERFORM_H
#define SMUCK_PERFORM_H

#include <smuck/score.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    /** Plays straight through, taking no repeat or jump. */
    SMUCK_PERFORM_NO_REPEATS = 1 << 0,
    /**
     * Measures in file order, at their notated lengths and tempi. Ties are joined and dynamics set
     * the velocities; there are no grace notes, cue notes or ornaments.
     */
    SMUCK_PERFORM_AS_WRITTEN = 1 << 1,
} smuck_perform_flag;

/**
 * A new, plain score that sounds as a musician would play `written`: repeats unfolded, ties joined,
 * and marks turned into velocities, lengths, notes, controllers and tempi. A plain score performs
 * as itself. `flags` is 0 or smuck_perform_flag values. Null on failure.
 */
SMUCK_API smuck_score *smuck_score_perform(const smuck_score *written, unsigned flags,
                                           const smuck_warnings *warnings, smuck_error *error);

/** The index that a performed measure had in the written score; of any other, its own index. */
SMUCK_API size_t smuck_measure_origin(const smuck_measure *measure);

SMUCK_END_DECLARATIONS

#endif
