#include "calls.h"

#include "output.h"
#include "waiting.h"

#include <smuck/device.h>

#include <math.h>

/** A call with no period may be one of a stream of single notes, which must not pile up. */
enum { MAX_KEPT_WITHOUT_PERIOD = 8 };

static double time_of(const shred *self, double due)
{
    const lua_runtime *runtime = self->script->runtime;
    return self->call.unit == CALL_IN_BEATS   ? smuck_clock_sample_at(runtime->clock, due)
           : self->call.unit == CALL_BY_CLOCK ? (double)smuck_engine_sample_at(runtime->engine, due)
                                              : due;
}

/** A loop does not know that it was suspended, and goes on counting from its old times. */
static double lag_of(const shred *self, double due, const shred *caller)
{
    const bool is_behind = caller->lag > 0 && time_of(self, due) < caller->time - 1;
    return is_behind && self->call.unit != CALL_BY_CLOCK ? caller->lag : 0;
}

/** The engine runs all that is late in the order given, so those with later times go again. */
static void put_in_order_of_lateness(shred *call)
{
    lua_runtime *runtime = call->script->runtime;
    GList *later = NULL;
    for (GList *link = runtime->overdue.tail; link && ((shred *)link->data)->time > call->time;
         link = link->prev) {
        later = link;
    }
    call->queue = &runtime->overdue;
    g_queue_insert_before_link(call->queue, later, &call->in_queue);
    for (; later; later = later->next) {
        smuck_task_schedule(((shred *)later->data)->task, 0);
    }
}

static void set_time(shred *self, const shred *cause)
{
    const lua_runtime *runtime = self->script->runtime;
    const double due = self->call.due;
    const double time = time_of(self, due) + self->lag;
    if (self->call.unit == CALL_IN_BEATS) {
        const smuck_clock *beats = runtime->clock;
        shred_set_beat(self, self->lag > 0 ? smuck_clock_beat_at(beats, time) : due, cause);
    } else {
        shred_set_time(self, time, cause);
    }
    if (self->script->is_suspended) {
        return;
    }
    const smuck_sample now = smuck_engine_now(runtime->engine);
    if (nearest_sample(time) <= now) {
        put_in_order_of_lateness(self);
    } else if (self->call.unit == CALL_BY_CLOCK && runtime->is_live &&
               time > (double)now + runtime->sample_rate) {
        self->wall_time = due;
        smuck_task_schedule(self->task, now);
    }
}

static double number_in(lua_State *lua, int list, int index)
{
    const double number =
        lua_rawgeti(lua, list, index) == LUA_TNUMBER ? lua_tonumber(lua, -1) : NAN;
    lua_pop(lua, 1);
    return number;
}

/**
 * Of the arguments that have moved on by one period since the `previous` call, the time is the one
 * nearest to when the call is due. With no period, it must be equal to that.
 */
static void find_time_argument(lua_State *lua, call_state *call, int list, int previous)
{
    double nearest = INFINITY;
    for (int i = 2, count = (int)number_in(lua, list, 0); i <= count; i++) {
        const double number = number_in(lua, list, i);
        const bool fits =
            call->period > 0
                ? fabs(number - number_in(lua, previous, i) - call->period) < 1e-3 * call->period
                : number == call->due;
        if (fits && fabs(number - call->due) < nearest) {
            nearest = fabs(number - call->due);
            call->time_argument = i;
        }
    }
}

/** Learns the call's period, and whether it is its caller's successor. */
static void follow(lua_State *lua, shred *self, shred *caller, int list)
{
    call_state *before = &caller->call;
    const int top = lua_gettop(lua);
    const int callee = top + 1;
    const int previous = top + 2;
    lua_rawgeti(lua, list, 1);
    self->call.can_retry = lua_type(lua, callee) == LUA_TSTRING;
    if (shred_push_value(lua, caller, SHRED_CALL) == LUA_TTABLE) {
        shred_push_value(lua, caller, SHRED_FUNCTION);
        lua_rawgeti(lua, previous, 1);
        const bool is_same = lua_rawequal(lua, callee, -1) || lua_rawequal(lua, callee, -2);
        const double time = time_of(self, self->call.due);
        if (is_same && self->call.unit == before->unit &&
            time >= time_of(caller, before->due) + 1) {
            self->call.period = self->call.due - before->due;
        }
        /* A loop may also go on under another name. What it puts within its period is a helper. */
        const bool is_next = time + 1 > time_of(caller, before->due + before->period);
        before->can_retry &= !is_same && !(self->call.can_retry && is_next);
    }
    find_time_argument(lua, &self->call, list, previous);
    lua_settop(lua, top);
}

void call_schedule(lua_State *lua, shred *self, shred *caller, int list)
{
    if (self->call.has_list && self->script->runtime->session->mode == SMUCK_SESSION_SERVER) {
        follow(lua, self, caller, list);
    }
    self->lag = lag_of(self, self->call.due, caller);
    set_time(self, caller);
}

static void report_name(const shred *self, const char *news)
{
    lua_runtime *runtime = self->script->runtime;
    lua_State *lua = runtime->interpreter.state;
    shred_push_value(lua, self, SHRED_CALL);
    lua_rawgeti(lua, -1, 1);
    output_report(runtime, "%s: '%s' %s", self->script->name, lua_tostring(lua, -1), news);
    lua_pop(lua, 2);
}

bool call_keep(shred *self, bool is_runaway)
{
    call_state *call = &self->call;
    if (!call->can_retry || (!call->is_kept && call->period == 0 &&
                             self->script->kept_calls >= MAX_KEPT_WITHOUT_PERIOD)) {
        return false;
    }
    if (is_runaway) {
        call->is_runaway = true;
        call->error_hash = 0;
        report_name(self, "will be tried again once it is redefined");
    } else if (!call->is_kept) {
        report_name(self, "will be tried again until it works");
    }
    self->script->kept_calls += !call->is_kept;
    call->is_kept = true;
    return true;
}

void call_advance(lua_State *lua, shred *self)
{
    call_state *call = &self->call;
    const lua_runtime *runtime = self->script->runtime;
    const smuck_clock *beats = runtime->clock;
    const double bar = smuck_clock_bar(beats) *
                       (call->unit == CALL_IN_BEATS ? 1 : 60 / smuck_clock_bpm(beats)) *
                       (call->unit == CALL_IN_SAMPLES ? runtime->sample_rate : 1);
    const double period = call->period > 0 ? call->period : bar;
    self->lag = lag_of(self, call->due + period, self);
    const smuck_sample next = smuck_engine_now(runtime->engine) + 1;
    const double soonest = call->unit == CALL_BY_CLOCK ? smuck_engine_time_of(runtime->engine, next)
                           : call->unit == CALL_IN_BEATS
                               ? smuck_clock_beat_at(beats, (double)next - self->lag)
                               : (double)next - self->lag;
    const double step = period * fmax(ceil((soonest - call->due) / period), 1);
    call->due += step;
    if (call->time_argument) {
        value_push_number(lua, number_in(lua, -1, call->time_argument) + step);
        lua_rawseti(lua, -2, call->time_argument);
    }
    set_time(self, NULL);
}

void call_release(shred *self, bool is_mended)
{
    if (self->call.is_kept) {
        self->call.is_kept = false;
        self->script->kept_calls--;
        if (is_mended) {
            report_name(self, "works again");
        }
    }
}
