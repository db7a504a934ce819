#include "rendering.h"

#include "interrupt.h"
#include "progress.h"
#include "report.h"

#include <lua/script.h>
#include <support/clock_time.h>

#include <math.h>

typedef struct {
    const main_piece *piece;
    progress_bar *bar; /**< May be null. */
    smuck_error reason;
} render_watch;

smuck_status rendering_open(main_piece *self, const smuck_options *args, int threads,
                            smuck_error *error)
{
    self->session = script_session_open(SMUCK_SESSION_OFFLINE, args, &reported_log, error);
    if (!self->session) {
        return error->status;
    }
    self->session->is_interrupted = interrupt_signal;
    smuck_engine_set_threads(self->session->engine, threads);
    return main_piece_add(self, self->session, args, error);
}

static bool goes_on(void *context, smuck_sample written)
{
    render_watch *watch = context;
    const main_piece *self = watch->piece;
    const double seconds = (double)written / smuck_engine_sample_rate(self->session->engine);
    if (watch->bar) {
        progress_show(watch->bar, seconds / self->seconds, clock_time_of(seconds).text);
    }
    if (interrupt_signal()) {
        smuck_fail(&watch->reason, SMUCK_ERROR_SYSTEM, "interrupted; nothing was written");
    } else {
        main_piece_check_overrun(self, &watch->reason);
    }
    return !watch->reason.status;
}

smuck_status rendering_write(const main_piece *self, const char *path, smuck_sample_format format,
                             bool with_progress, smuck_error *error)
{
    if (main_piece_check_ends(self, error)) {
        return error->status;
    }
    smuck_engine *engine = self->session->engine;
    const double most =
        isfinite(self->duration) ? self->duration * smuck_engine_sample_rate(engine) : 0;
    progress_bar bar = progress_start();
    render_watch watch = {self, with_progress ? &bar : NULL};
    interrupt_catch();
    const smuck_status status =
        smuck_engine_render_file(engine, path, format, llround(most), goes_on, &watch, error);
    progress_clear();
    if (watch.reason.status) {
        *error = watch.reason;
        return error->status;
    }
    return status;
}
