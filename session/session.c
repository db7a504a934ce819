/* Opening, starting, stopping and freeing a session. */
#include "control/osc_input.h"
#include "control/watch.h"
#include "event_stream.h"
#include "open_engine.h"
#include "pieces/patch_piece.h"

#include <session/option_table.h>
#include <session/piece_list.h>
#include <session/score_piece.h>
#include <support/monotonic.h>
#include <support/printable.h>

#include <math.h>

static const double look_seconds = 0.02;

static void log_warning(void *context, const char *message)
{
    char line[sizeof(smuck_error)];
    session_log(context, "warning: %s", printable(message, line, sizeof line));
}

static smuck_status set_up(smuck_session *self, const smuck_options *options, smuck_error *error)
{
    self->options = options ? options_copy(options, NULL, NULL) : smuck_options_new(NULL);
    self->sounds = smuck_options_new(NULL);
    if (!self->options || !self->sounds ||
        options_inherit(self->sounds, self->options, (const option_group *[]){&sound_options, NULL},
                        NULL)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    self->engine = open_engine(self, error);
    if (!self->engine) {
        return error->status;
    }
    smuck_engine_set_warnings(self->engine, &self->warnings);
    self->orchestra = smuck_orchestra_new(self->engine);
    self->events = event_stream_new(self->engine);
    self->pieces = piece_list_new(self);
    self->watch = file_watch_new(self);
    if (!self->orchestra || !self->events || !self->pieces || !self->watch ||
        !piece_kind_register(self, &score_piece_kind) ||
        !piece_kind_register(self, &patch_piece_kind)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    const char *take = session_is_live(self) ? option_text(self->options, "record") : NULL;
    return take ? smuck_engine_record(self->engine, take, SMUCK_FORMAT_16_BIT, error) : SMUCK_OK;
}

smuck_session *smuck_session_open(smuck_session_mode mode, const smuck_options *options,
                                  const smuck_warnings *log, smuck_error *error)
{
    smuck_error own;
    smuck_session *self = g_new(smuck_session, 1);
    *self = (smuck_session){mode, .log = log ? *log : (smuck_warnings){0},
                            .warnings = {log_warning, self}, .is_empty = true,
                            .launches = g_new0(launch_queue, 1)};
    self->launches->session = self;
    worker_pool_open(&self->workers, MAX_WORKERS);

    /* With no conductor thread, a listener runs inside its caller's turn, and may call again. */
    pthread_mutexattr_t recursive;
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&self->throttle, &recursive);
    pthread_mutexattr_destroy(&recursive);
    if (set_up(self, options, error ? error : &own)) {
        g_clear_pointer(&self, smuck_session_free);
    }
    return self;
}

smuck_engine *smuck_session_engine(const smuck_session *session)
{
    return session->engine;
}

smuck_status smuck_session_start(smuck_session *session, smuck_error *error)
{
    const char *osc = option_text(session->options, "osc");
    if (!session_is_live(session)) {
        return SMUCK_OK;
    }
    pthread_mutex_lock(&session->throttle);
    session->is_started = true;
    smuck_error problem = {0};
    session->osc = osc && !session->osc ? osc_input_open(session, osc, &problem) : session->osc;
    const smuck_status status = problem.status
                                    ? smuck_fail(error, problem.status, "%s", problem.message)
                                    : smuck_engine_start(session->engine, error);
    pthread_mutex_unlock(&session->throttle);
    return status;
}

/** With no task waiting, a piece can go on only if something from outside sets it going. */
static smuck_status remove_stuck(smuck_session *self, void *context, smuck_error *error)
{
    (void)context, (void)error;
    bool is_stuck = !smuck_engine_is_busy(self->engine);
    ARRAY_EACH (each, self->pieces->entries) {
        is_stuck = is_stuck && !(*each)->is_held && !(*each)->piece->lingers;
    }
    if (is_stuck) {
        piece_list_clear(self->pieces);
    }
    return SMUCK_OK;
}

bool smuck_session_wait(smuck_session *session, double seconds)
{
    const double deadline = monotonic_time() + seconds;
    while (!session->is_empty) {
        if (session_call(session, remove_stuck, NULL, NULL) ||
            smuck_engine_gauge(session->engine, SMUCK_GAUGE_DEVICE_LOST) >
                (session->mode == SMUCK_SESSION_SERVER)) {
            return true;
        }
        if (monotonic_time() >= deadline) {
            return false;
        }
        monotonic_sleep_until(fmin(monotonic_time() + look_seconds, deadline));
    }
    return smuck_engine_wait(session->engine, fmax(deadline - monotonic_time(), 0));
}

static smuck_status remove_all(smuck_session *self, void *context, smuck_error *error)
{
    (void)context, (void)error;
    self->is_stopped = true;
    piece_list_clear(self->pieces);
    return SMUCK_OK;
}

smuck_status smuck_session_stop(smuck_session *session, smuck_error *error)
{
    g_clear_pointer(&session->osc, osc_input_close);
    if (session_call(session, remove_all, NULL, NULL) || !session_is_live(session)) {
        return SMUCK_OK;
    }
    /* Between two turns, since later ones run on their own threads. */
    pthread_mutex_lock(&session->throttle);
    const smuck_status status = smuck_engine_stop(session->engine, error);
    pthread_mutex_unlock(&session->throttle);
    return status;
}

void smuck_session_free(smuck_session *session)
{
    if (!session) {
        return;
    }
    if (session->pieces) {
        smuck_session_stop(session, NULL);
    }
    worker_pool_finish(&session->workers);
    piece_list_free(session->pieces);
    ARRAY_EACH (each, session->kinds) {
        if (each->shared) {
            each->kind->free_shared(each->shared);
        }
    }
    worker_pool_close(&session->workers);
    file_watch_free(session->watch);
    event_stream_free(session->events);
    smuck_engine_free(session->engine);
    ARRAY_FREE(session->launches->waiting);
    g_free(session->launches);
    ARRAY_FREE(session->kinds);
    smuck_options_free(session->options);
    smuck_options_free(session->sounds);
    pthread_mutex_destroy(&session->throttle);
    g_free(session);
}
