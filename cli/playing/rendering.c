#include "rendering.h"

#include "interrupt.h"
#include "progress.h"

#include <support/clock_time.h>

#include <math.h>

typedef struct {
    const recital *recital;
    progress_bar *bar; /**< May be null. */
    smuck_error reason;
} render_watch;

smuck_status rendering_open(recital *self, const arguments *args, int threads, smuck_error *error)
{
    if (stage_open(&self->stage, STAGE_RENDERED, args, error)) {
        return error->status;
    }
    smuck_engine_set_threads(self->stage.engine, threads);
    return recital_begin(self, args, error);
}

static bool goes_on(void *context, smuck_sample written)
{
    render_watch *watch = context;
    const recital *self = watch->recital;
    const double seconds = (double)written / smuck_engine_sample_rate(self->stage.engine);
    if (watch->bar) {
        progress_show(watch->bar, seconds / self->seconds, clock_time_of(seconds).text);
    }
    if (interrupt_signal()) {
        smuck_fail(&watch->reason, SMUCK_ERROR_SYSTEM, "interrupted; nothing was written");
    } else {
        recital_check_overrun(self, &watch->reason);
    }
    return !watch->reason.status;
}

smuck_status rendering_write(recital *self, const char *path, smuck_sample_format format,
                             bool with_progress, smuck_error *error)
{
    if (recital_check_ends(self, error)) {
        return error->status;
    }
    smuck_engine *engine = self->stage.engine;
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
