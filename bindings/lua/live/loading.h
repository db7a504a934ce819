/** Loading pieces and instruments for a shred, with the command line's options as a table. */
#ifndef SMUCK_LOADING_H
#define SMUCK_LOADING_H

#include "state.h"

/** The first member of a job that loads something. */
typedef struct {
    job job;
    stage *stage;
    GPtrArray *words; /**< The options, as the command line would have them. */
    char *source;     /**< A file, or SMucKish; null for a score. */
    smuck_score *score;
    bool is_written;
    piece *piece;
} load_order;

/**
 * The runtime's `send_job`. Offline the work is done at once. Live, the conductor waits for it as
 * long as it can afford to, so that a quick job takes no logical time; then the shred waits.
 */
int loading_send(lua_State *lua);

/** As job_new(), with the options at `index` after those that the script passes on. */
void *load_order_new(lua_State *lua, const job_kind *kind, size_t size, int index);

/** Takes what is to be played from the argument at `index`: a score, a file or SMucKish. */
void load_order_take_source(lua_State *lua, load_order *self, int index);

/** Makes a piece that was loaded from a plain score play that very score, and so its edits. */
void load_order_share_score(lua_State *lua, const load_order *self, piece *loaded, int index);

/** Parses the options. Call arguments_free() whatever the result. Not for the conductor. */
smuck_status load_order_parse(load_order *self, arguments *args, smuck_error *error);

/** A job's `work`, which loads the piece, and its `clear`. */
bool load_order_work(job *base, smuck_error *error);
void load_order_clear(job *base);

/** `text` with the file that it names, as in `font.sf2:0:40`, found as job_path() would. */
char *loading_locate(const job *self, const char *text);

/** Whether a script passes this option on to what it loads. */
bool loading_inherits(const given_option *given);

#endif
