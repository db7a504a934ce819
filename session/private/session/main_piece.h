/**
 * A session that is opened for one piece, as `play`, `render` and `events` do. That piece has the
 * id 1, and its --duration ends all that it has added too.
 */
#ifndef SMUCK_MAIN_PIECE_H
#define SMUCK_MAIN_PIECE_H

#include <session/piece.h>

typedef struct {
    smuck_session *session;
    double duration; /**< From --duration; infinite without it. */
    double seconds;  /**< How long it will play, as a piece has it. */
} main_piece;

/** Loads and starts it, in a session that is not yet started. */
smuck_status main_piece_add(main_piece *self, smuck_session *session, const smuck_options *options,
                            smuck_error *error);

/** Ends everything `seconds` from the start. */
void main_piece_limit(main_piece *self, double seconds);

/** Fails for one that would never end offline. */
smuck_status main_piece_check_ends(const main_piece *self, smuck_error *error);

/** Fails once one of unknown length has gone on offline for longer than anyone meant. */
smuck_status main_piece_check_overrun(const main_piece *self, smuck_error *error);

/** Frees the session. Returns `status`, or a failure if a piece had an error while playing. */
smuck_status main_piece_close(smuck_session *session, smuck_status status, smuck_error *error);

#endif
