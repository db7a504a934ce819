/** Writing out repeats, for a score that is still to be read by a musician. */
#ifndef SMUCK_UNFOLD_H
#define SMUCK_UNFOLD_H

#include <smuck/score.h>

/**
 * A new written score with the measures of `written` in the order of playing. It has no repeat
 * signs, endings, jumps or measure repeats, and keeps all other notation. Where a jump lands, the
 * key, clef, dynamic and tempo of that place are restated. Null on failure.
 */
smuck_score *score_unfold(const smuck_score *written, const smuck_warnings *warnings,
                          smuck_error *error);

#endif
