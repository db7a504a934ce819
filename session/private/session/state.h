/** What a session holds, and how its parts reach the conductor and the log. */
#ifndef SMUCK_SESSION_STATE_H
#define SMUCK_SESSION_STATE_H

#include <session/options.h>
#include <session/worker_pool.h>
#include <smuck/device.h>
#include <smuck/orchestra.h>
#include <smuck/session.h>
#include <support/clock_time.h>

enum { MAX_PIECE_KINDS = 8, MAIN_PIECE_ID = 1 };

typedef struct piece_kind piece_kind;

/** A kind of piece that a binding has added. */
typedef struct {
    const piece_kind *kind;
    void *shared; /**< What its pieces share. The conductor's; null until one of them makes it. */
} registered_kind;

struct smuck_session {
    smuck_session_mode mode;
    smuck_engine *engine;
    smuck_orchestra *orchestra;
    smuck_options *options;
    smuck_options *sound_defaults; /**< Those of the options that each added piece starts with. */
    smuck_warnings log;
    smuck_warnings warnings; /**< These go to the log. */
    registered_kind kinds[MAX_PIECE_KINDS];
    size_t kind_count;
    worker_pool workers;
    struct osc_input *osc;
    int (*is_interrupted)(void); /**< Null, or asked offline whether a script should give up. */

    /** Held during a turn. With no conductor thread, a listener runs inside one and may call again.
     */
    GRecMutex throttle;
    double next_turn;

    atomic_bool is_empty;   /**< No piece is listed. */
    atomic_bool has_failed; /**< A piece has had an error while playing. */

    /* The conductor's. */
    bool is_started;
    bool is_stopped;
    struct piece_list *pieces;
    struct launch_queue *launches;
    struct event_stream *events;
    struct file_watch *watch;
    bool has_main_piece;        /**< It was opened for one piece; see main_piece.h. */
    smuck_task *duration_timer; /**< For the --duration of that piece. */
    atomic_bool is_cut_short;   /**< By that timer. */
    GHashTable *watched;        /**< The set of the prepared pieces that were given --watch. */
    smuck_task *watch_timer;
};

static inline bool session_is_live(const smuck_session *session)
{
    return session->mode == SMUCK_SESSION_LIVE || session->mode == SMUCK_SESSION_SERVER;
}

/** Any thread. */
void session_log(const smuck_session *session, const char *format, ...) SMUCK_PRINTF(2, 3);

/** Work for the conductor that can fail. `error` is not null. */
typedef smuck_status session_work(smuck_session *session, void *context, smuck_error *error);

/**
 * Runs `work` on the conductor and waits for it; fails once the session has stopped. Other threads
 * take turns, and each leaves the conductor alone for longer than it took, so that a flood of
 * requests cannot starve the music.
 */
smuck_status session_call(smuck_session *session, session_work *work, void *context,
                          smuck_error *error);

/** The same for what must also be done in a session that has stopped. */
void session_call_always(smuck_session *session, smuck_action *action, void *context);

/** Lets go of a score on another thread, as a large one takes too long for the conductor. */
void session_free_score(smuck_session *session, smuck_score *score);

#endif
