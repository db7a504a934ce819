/** A score as a piece: its playhead, instruments and accessories. */
#ifndef SMUCK_SCORE_PIECE_H
#define SMUCK_SCORE_PIECE_H

#include <session/piece.h>

extern const piece_kind score_piece_kind;

/**
 * A patch loads as a score that stands in for it: a phrase to try it on, or for one that sounds by
 * itself, an empty bar that loops and keeps its beats.
 */
extern const piece_kind patch_piece_kind;

/** As `load`, for scores that are at hand, which it retains. `written` may be null. */
piece *score_piece_of(smuck_session *session, smuck_options *options, smuck_score *plain,
                      smuck_score *written, smuck_error *error);

/** The written score, retained; null if there is none. With `only_if_unedited`, null after an edit
 * too. */
smuck_score *score_piece_written(const piece *base, bool only_if_unedited);

/** A piece's file as it has been saved anew, ready to play. */
typedef struct score_reload score_reload;

/**
 * Makes instruments only for the parts whose sound differs from that in `before`, the written score
 * of the last reading. Slow; any thread. Null on failure.
 */
score_reload *score_reload_new(smuck_session *session, const smuck_options *options,
                               const smuck_score *before, smuck_error *error);
void score_reload_free(score_reload *self);

/** Takes `reload`, which waits behind any earlier one until score_piece_adopt(). */
void score_piece_queue(piece *base, score_reload *reload);

/** Goes on from the same beat in the score that was queued last. */
void score_piece_adopt(piece *base);

#endif
