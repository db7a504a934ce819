#include <session/state.h>

#include <player/queries.h>
#include <support/monotonic.h>

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static const double rest_per_second = 3;
static const double longest_rest = 0.05;

void session_log(const smuck_session *session, const char *format, ...)
{
    char message[2 * sizeof(smuck_error)];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    if (session->log.warn) {
        session->log.warn(session->log.context, message);
    }
}

typedef struct {
    smuck_action *action;
    void *context;
    double seconds;
} timed_action;

static void run_timed(void *context)
{
    timed_action *turn = context;
    const double start = monotonic_time();
    turn->action(turn->context);
    turn->seconds = monotonic_time() - start;
}

void session_call_always(smuck_session *session, smuck_action *action, void *context)
{
    if (!session_is_live(session) || engine_on_conductor(session->engine)) {
        action(context);
        return;
    }
    g_rec_mutex_lock(&session->throttle);
    if (monotonic_time() < session->next_turn) {
        monotonic_sleep_until(session->next_turn);
    }
    timed_action turn = {action, context};
    smuck_engine_call(session->engine, run_timed, &turn);
    session->next_turn = monotonic_time() + fmin(turn.seconds * rest_per_second, longest_rest);
    g_rec_mutex_unlock(&session->throttle);
}

typedef struct {
    smuck_session *session;
    session_work *work;
    void *context;
    smuck_error *error;
    smuck_status status;
} work_call;

static void run_work(void *context)
{
    work_call *call = context;
    call->status = call->session->is_stopped
                       ? smuck_fail(call->error, SMUCK_ERROR_UNAVAILABLE, "the music has stopped")
                       : call->work(call->session, call->context, call->error);
}

smuck_status session_call(smuck_session *session, session_work *work, void *context,
                          smuck_error *error)
{
    smuck_error own;
    work_call call = {session, work, context, error ? error : &own};
    session_call_always(session, run_work, &call);
    return call.status;
}

static void free_score(void *score)
{
    smuck_score_free(score);
}

void session_free_score(smuck_session *session, smuck_score *score)
{
    if (score && session_is_live(session)) {
        worker_pool_add(&session->workers, free_score, score);
    } else {
        smuck_score_free(score);
    }
}
