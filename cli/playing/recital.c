#include "recital.h"

#include <math.h>

/** Without --duration, an offline piece may run this long, or ten times its expected length. */
static const double overrun_seconds = 3600;

static void end_piece(recital *self)
{
    if (self->piece) {
        self->failed |= self->piece->failed;
        self->piece->kind->free(self->piece);
        self->piece = NULL;
    }
    if (self->curtain) {
        smuck_task_cancel(self->curtain);
    }
    self->over = true;
}

static void finish(void *context)
{
    recital *self = context;
    if (!(self->piece->lingers && self->stage.purpose == STAGE_LIVE)) {
        end_piece(self);
    }
}

static void drop_curtain(void *context)
{
    recital *self = context;
    self->cut_short = true;
    end_piece(self);
}

void recital_limit(recital *self, double seconds)
{
    self->duration = seconds;
    self->seconds = fmin(self->seconds, seconds);
    smuck_task_schedule(self->curtain,
                        llround(seconds * smuck_engine_sample_rate(self->stage.engine)));
}

smuck_status recital_begin(recital *self, const arguments *args, smuck_error *error)
{
    smuck_engine *engine = self->stage.engine;
    self->duration = INFINITY;
    if (argument_time(args, "duration", smuck_engine_sample_rate(engine), LONGEST_DURATION,
                      &self->duration, error)) {
        return error->status;
    }
    self->curtain = smuck_task_new(engine, drop_curtain, self);
    if (!self->curtain) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    self->piece = piece_load(&self->stage, args, error);
    if (!self->piece) {
        return error->status;
    }
    self->piece->finished = finish;
    self->piece->owner = self;
    if (self->piece->kind->prepare(self->piece, error)) {
        return error->status;
    }
    self->seconds = self->piece->seconds;
    if (isfinite(self->duration)) {
        recital_limit(self, self->duration);
    }
    self->piece->kind->start(self->piece);
    return SMUCK_OK;
}

smuck_status recital_check_ends(const recital *self, smuck_error *error)
{
    if (self->seconds > LONGEST_DURATION) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "this would %s; give --duration",
                          isinf(self->seconds) ? "never end" : "last for months");
    }
    return SMUCK_OK;
}

smuck_status recital_check_overrun(const recital *self, smuck_error *error)
{
    const smuck_engine *engine = self->stage.engine;
    const double played = (double)smuck_engine_now(engine) / smuck_engine_sample_rate(engine);
    if (isinf(self->duration) && played > fmax(overrun_seconds, 10 * self->seconds)) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT,
                          "still playing after %.0f minutes; give --duration", played / 60);
    }
    return SMUCK_OK;
}

smuck_status recital_close(recital *self, smuck_status status, smuck_error *error)
{
    end_piece(self);
    stage_close(&self->stage);
    if (!status && self->failed) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "there were errors while playing");
    }
    return status;
}
