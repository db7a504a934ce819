/** All that a running daemon has, whatever its clients reach it by. Any thread may use it. */
#ifndef SMUCK_DAEMON_H
#define SMUCK_DAEMON_H

#include "log.h"

#include <session/state.h>

#include <semaphore.h>

typedef struct {
    smuck_session *session;
    message_log log;
    sem_t loading;    /**< Bounds the pieces being loaded at once, and so the memory that takes. */
    atomic_int quits; /**< Those that are waiting for their time, or have come. */
    atomic_bool asked_to_quit;
} daemon_state;

/** Opens a session that also plays scripts, and does not start it. Null on failure. */
daemon_state *daemon_open(smuck_session_mode mode, const smuck_options *options,
                          smuck_error *error);

/** Frees the session. The log can still be read. No other thread may be using it. */
void daemon_close(daemon_state *self);
void daemon_free(daemon_state *self);

#endif
