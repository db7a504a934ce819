/** Loading pieces and instruments for a shred, with the session's options as a table. */
#ifndef SMUCK_LOADING_H
#define SMUCK_LOADING_H

#include "state.h"

/** A job that loads a piece or an instrument. */
typedef struct {
    job job;
    smuck_session *session;
    smuck_options *options;
    char *source; /**< A file, or SMucKish; null for a score. */
    smuck_score *score;
    bool is_written;
    piece *piece;
    smuck_instrument *instrument;
} load_job;

/**
 * The runtime's `send_job`. Offline the work is done at once. Live, the conductor waits for it as
 * long as it can afford to, so that a quick job takes no logical time; then the shred waits.
 */
int loading_send(lua_State *lua);

/** As job_new(), with the options at `index` after those that the script passes on. */
load_job *load_job_new(lua_State *lua, const job_kind *kind, int index);

/** Sends a job for the score, file or SMucKish at `index`, whose options come next. */
int load_job_send(lua_State *lua, const job_kind *kind, int index);

/**
 * Hands over the piece. One that was loaded from the plain score at `index` plays that very score,
 * and so its edits. If the script is watched, so is the piece.
 */
piece *load_job_take_piece(lua_State *lua, load_job *self, int index);

/** A job's `work`, which loads the piece, and its `clear`. */
bool load_job_work(job *base, smuck_error *error);
void load_job_clear(job *base);

/** Whether a script passes this option on to what it loads. */
bool loading_inherits(const given_option *given);

#endif
