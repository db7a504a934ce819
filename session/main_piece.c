#include <session/main_piece.h>

#include <session/commands.h>
#include <session/option_table.h>

#include <math.h>

/** Without --duration, an offline piece may run this long, or ten times its expected length. */
static const double overrun_seconds = 3600;

static void cut_short(void *context)
{
    smuck_session *session = context;
    session->is_cut_short = true;
    piece_list_clear(session->pieces);
}

void main_piece_limit(main_piece *self, double seconds)
{
    self->duration = seconds;
    self->seconds = fmin(self->seconds, seconds);
    smuck_task_schedule(self->session->duration_timer,
                        nearest_sample(seconds * smuck_engine_sample_rate(self->session->engine)));
}

smuck_status main_piece_add(main_piece *self, smuck_session *session, const smuck_options *options,
                            smuck_error *error)
{
    const int sample_rate = smuck_engine_sample_rate(session->engine);
    *self = (main_piece){session, option_seconds(options, "duration", sample_rate, INFINITY), NAN};
    session->has_main_piece = true;
    session->duration_timer = smuck_task_new(session->engine, cut_short, session);
    if (!session->duration_timer) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    if (isfinite(self->duration)) {
        main_piece_limit(self, self->duration);
    }
    if (!smuck_session_add(session, options, NULL, error)) {
        return error->status;
    }
    const list_entry *added = piece_list_find(session->pieces, MAIN_PIECE_ID);
    self->seconds = added ? fmin(added->piece->seconds, self->seconds) : self->seconds;
    return SMUCK_OK;
}

smuck_status main_piece_check_ends(const main_piece *self, smuck_error *error)
{
    if (self->seconds > MAX_DURATION) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "this would %s; give --duration",
                          isinf(self->seconds) ? "never end" : "last for months");
    }
    return SMUCK_OK;
}

smuck_status main_piece_check_overrun(const main_piece *self, smuck_error *error)
{
    const smuck_engine *engine = self->session->engine;
    const double played = (double)smuck_engine_now(engine) / smuck_engine_sample_rate(engine);
    if (isinf(self->duration) && played > fmax(overrun_seconds, 10 * self->seconds)) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT,
                          "still playing after %.0f minutes; give --duration", played / 60);
    }
    return SMUCK_OK;
}

smuck_status main_piece_close(smuck_session *session, smuck_status status, smuck_error *error)
{
    if (session) {
        smuck_session_stop(session, NULL);
    }
    const bool has_failed = session && session->has_failed;
    smuck_session_free(session);
    return !status && has_failed
               ? smuck_fail(error, SMUCK_ERROR_INPUT, "there were errors while playing")
               : status;
}
