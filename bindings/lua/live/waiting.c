#include "waiting.h"

#include <math.h>

/** Charged each time that effort is passed on, so that shreds cannot wake each other for ever. */
static const double hand_over_seconds = 5e-6;

static smuck_sample now_of(const shred *self)
{
    return smuck_engine_now(self->script->runtime->engine);
}

static void leave_queue(shred *self)
{
    if (self->queue) {
        g_queue_unlink(self->queue, &self->in_queue);
        self->queue = NULL;
    }
}

void shred_enqueue(shred *self, GQueue *queue)
{
    leave_queue(self);
    g_queue_push_tail_link(queue, &self->in_queue);
    self->queue = queue;
}

void shred_unschedule(shred *self)
{
    leave_queue(self);
    if (self->is_on_beat) {
        self->is_on_beat = false;
        smuck_task_cancel(self->task);
    }
}

shred_effort shred_pass_effort(const shred *cause)
{
    return (shred_effort){cause->effort.counted + hand_over_seconds,
                          cause->effort.measured + hand_over_seconds};
}

static void retime(shred *self, double time, const shred *cause)
{
    const bool passes = !cause || nearest_sample(time) > nearest_sample(cause->time);
    self->effort = passes ? (shred_effort){0} : shred_pass_effort(cause);
    self->time = time;
    leave_queue(self);
    if (self->script->is_suspended) {
        self->time_left = fmax(time - (double)now_of(self), 0);
    }
}

void shred_set_time(shred *self, double time, const shred *cause)
{
    self->beat = cause && time == cause->time ? cause->beat : NAN;
    retime(self, time, cause);
    if (!self->script->is_suspended) {
        smuck_task_schedule(self->task, nearest_sample(time));
    }
}

void shred_set_beat(shred *self, double beat, const shred *cause)
{
    const smuck_clock *beats = self->script->runtime->clock;
    retime(self, smuck_clock_sample_at(beats, beat), cause);
    self->beat = beat;
    if (!self->script->is_suspended) {
        self->is_on_beat = true;
        smuck_task_schedule_beat(self->task, beat);
    }
}

bool shred_can_park(const shred *self, lua_State *lua)
{
    return self->unyielding == 0 && lua_isyieldable(lua);
}

static void check_can_park(const shred *self, lua_State *lua)
{
    if (!shred_can_park(self, lua)) {
        value_fail(lua, "a shred cannot wait in a hook, or in a function that Lua's library calls");
    }
}

shred *shred_park(lua_State *lua)
{
    shred *self = shred_current(lua);
    check_can_park(self, lua);
    self->is_parked = true;
    return self;
}

int shred_wait_until(lua_State *lua, shred *self, double time)
{
    check_can_park(self, lua);
    /* A yield is a long jump, and costs more than all the rest of a wake-up. */
    if (self->may_skip && !self->script->is_suspended &&
        smuck_engine_skip_to(self->script->runtime->engine, nearest_sample(time))) {
        self->time = time;
        self->beat = NAN;
        self->effort = (shred_effort){0};
        return 0;
    }
    self->is_parked = true;
    shred_set_time(self, time, self);
    return lua_yield(lua, 0);
}

void shred_suspend(shred *self)
{
    const lua_runtime *runtime = self->script->runtime;
    if (self->is_on_beat) {
        self->time = smuck_clock_sample_at(runtime->clock, self->beat);
    }
    if (smuck_task_due(self->task) >= 0 || self->queue == &runtime->set_aside) {
        self->time_left = fmax(self->time - (double)now_of(self), 0);
        shred_unschedule(self);
        smuck_task_cancel(self->task);
    }
}

void shred_resume(shred *self)
{
    if (isnan(self->time_left)) {
        return;
    }
    const double time = (double)now_of(self) + self->time_left;
    self->lag += time - self->time;
    self->time_left = NAN;
    if (!isnan(self->wall_time)) {
        smuck_task_schedule(self->task, now_of(self));
    } else if (isnan(self->beat)) {
        shred_set_time(self, time, NULL);
    } else {
        shred_set_beat(self, smuck_clock_beat_at(self->script->runtime->clock, time), NULL);
    }
}
