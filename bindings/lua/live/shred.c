#include "shred.h"

#include "budget.h"
#include "calls.h"
#include "collector.h"
#include "notes.h"
#include "output.h"
#include "waiting.h"

#include <smuck/device.h>

#include <math.h>

enum { MAX_LIVE_SHREDS = 50000, MAX_OFFLINE_SHREDS = 250000 };

static const char type_name[] = "shred";

/** How often a shred checks whether its job is done. */
static const double job_poll_seconds = 0.0005;

shred *call_protected(lua_runtime *runtime, lua_CFunction function, void *context)
{
    lua_State *lua = runtime->interpreter.state;
    lua_pushcfunction(lua, function);
    lua_pushlightuserdata(lua, context);
    shred *made = lua_pcall(lua, 1, 1, 0) == LUA_OK ? lua_touserdata(lua, -1) : NULL;
    if (!made) {
        output_report(runtime, "%s", interpreter_error_text(lua));
    }
    lua_pop(lua, 1);
    return made;
}

void script_release(script *self)
{
    if (--self->owners == 0) {
        smuck_task_free(self->ending);
        shared_desk_release(self->desk);
        smuck_instrument_free(self->instrument);
        g_string_free(self->bytecode, true);
        g_free(self->name);
        g_free(self->folder);
        change_plan_free(self->mix);
        piece_clear(&self->piece);
        g_free(self);
    }
}

static void end(shred *self)
{
    script *owner = self->script;
    lua_State *lua = owner->runtime->interpreter.state;
    shred_unschedule(self);
    call_release(self, false);
    smuck_task_free(self->task);
    heap_account_release(self->account);
    g_queue_unlink(&owner->shreds, &self->in_script);
    self->script = NULL;
    /* A script may keep the shred's value, which must not keep all that the shred had. */
    lua_rawgeti(lua, LUA_REGISTRYINDEX, self->reference);
    for (int i = SHRED_THREAD; i <= (self->call.has_list ? SHRED_OVERRUN : SHRED_MESSAGE); i++) {
        lua_pushnil(lua);
        lua_setiuservalue(lua, -2, i);
    }
    lua_pop(lua, 1);
    luaL_unref(lua, LUA_REGISTRYINDEX, self->reference);
    script_check_done(owner);
}

void shred_stop(shred *self)
{
    self->call.can_retry = false;
    if (self->is_running) {
        self->exit_reason = self->exit_reason ? self->exit_reason : SHRED_EXIT_STOPPED;
        budget_set_hook(self->innermost, 1);
    } else if (self->script) {
        end(self);
    }
}

/** Reports `message` about a shred that has not started, at the line of its function. */
static void report_unstarted(const shred *self, const char *message)
{
    lua_runtime *runtime = self->script->runtime;
    lua_Debug function = {.linedefined = -1};
    if (lua_isfunction(self->thread, 1)) {
        lua_pushvalue(self->thread, 1);
        lua_getinfo(self->thread, ">S", &function);
    }
    if (function.linedefined > 0) {
        output_report(runtime, "%s:%d: %s", function.short_src, function.linedefined, message);
    } else {
        output_report(runtime, "%s: %s", self->script->name, message);
    }
}

/** Moves the top `count` values, a function or a name and its arguments, to a new thread. */
static lua_State *push_thread(lua_State *lua, int count)
{
    lua_State *thread = lua_newthread(lua);
    lua_insert(lua, -count - 1);
    value_check(lua, lua_checkstack(thread, count + 4) ? SMUCK_OK : SMUCK_ERROR_MEMORY, NULL);
    lua_xmove(lua, thread, count);
    *thread_is_taken(thread) = true;
    budget_set_hook(thread, 0);
    return thread;
}

/** The shred stays the same value, so that a script which holds it can still stop it. */
static int restart(lua_State *lua)
{
    shred *self = lua_touserdata(lua, 1);
    self->exit_reason = SHRED_EXIT_NONE;
    self->has_started = false;
    shred_push_value(lua, self, SHRED_CALL);
    call_advance(lua, self);
    self->thread = self->innermost = push_thread(lua, value_unpack(lua));
    shred_set_value(lua, self, SHRED_THREAD);
    if (self->call.is_runaway) {
        /* The new definition is not to be ended for the memory that the old one took. */
        heap_account *fresh = value_need(lua, heap_account_new());
        heap_account_release(self->account);
        self->account = fresh;
    }
    return value_give_self(lua);
}

static void retry_or_end(shred *self, bool is_runaway)
{
    if (!call_keep(self, is_runaway) || !call_protected(self->script->runtime, restart, self)) {
        end(self);
    }
}

/** Puts the function that a global's name stands for now in the name's place, if it may run. */
static bool find_function(shred *self)
{
    lua_State *thread = self->thread;
    if (lua_type(thread, 1) != LUA_TSTRING) {
        return true;
    }
    lua_pushglobaltable(thread);
    lua_pushvalue(thread, 1);
    if (lua_rawget(thread, -2) != LUA_TFUNCTION) {
        char message[sizeof(smuck_error)];
        snprintf(message, sizeof message, "%s: there is no global function '%s' to call",
                 self->script->name, lua_tostring(thread, 1));
        shred_fail(self, thread, message);
        return false;
    }
    lua_replace(thread, 1);
    lua_pop(thread, 1);
    if (self->call.can_retry) {
        shred_push_value(thread, self, SHRED_FUNCTION);
        self->call.is_runaway &= lua_rawequal(thread, 1, -1);
        lua_copy(thread, 1, -1);
        shred_set_value(thread, self, SHRED_FUNCTION);
    }
    return !self->call.is_runaway;
}

static int call_overrun_handler(lua_State *lua)
{
    const shred *overrun = lua_touserdata(lua, 1);
    shred_push_value(lua, overrun, SHRED_CALL);
    shred_push_value(lua, overrun, SHRED_OVERRUN);
    lua_rawseti(lua, -2, 1);
    shred_set_time(shred_new(lua, overrun->script, value_unpack(lua)), overrun->time, NULL);
    return 1;
}

static void finish_run(shred *self, int status, int results)
{
    script *owner = self->script;
    const bool is_runaway = self->exit_reason == SHRED_EXIT_FAILED || status == LUA_ERRMEM;
    if (!self->exit_reason && status != LUA_OK && status != LUA_YIELD) {
        shred_fail(self, self->thread, interpreter_error_text(self->thread));
    }
    const bool goes_on = !self->exit_reason && status == LUA_YIELD;
    if (goes_on && !self->is_parked) {
        lua_pop(self->thread, results); /* It called coroutine.yield(), which lets others run. */
        shred_set_time(self, self->time, self);
    }
    const bool is_held_up = goes_on && (self->job || self->queue == &owner->runtime->set_aside);
    if (self->is_first_run && !is_held_up) {
        self->is_first_run = false;
        output_send_reply(owner, NULL);
    }
    if (self->exit_reason == SHRED_EXIT_OVERRUN && !owner->is_ending) {
        call_protected(owner->runtime, call_overrun_handler, self);
    }
    if (self->call.is_kept && !self->exit_reason && !(goes_on && self->call.can_retry)) {
        call_release(self, true);
    }
    if (self->exit_reason == SHRED_EXIT_FAILED) {
        retry_or_end(self, is_runaway);
    } else if (!goes_on) {
        end(self);
    }
}

static void enter(lua_runtime *runtime, shred *self)
{
    interpreter *host = &runtime->interpreter;
    runtime->current = self;
    host->heap.owner = self ? self->account : NULL;
    host->heap.watched = self ? self->innermost : NULL;
    host->heap.largest = 0;
    host->folder = self ? self->script->folder : NULL;
    host->encoding = self ? self->script->encoding : NULL;
}

void shred_run(shred *self)
{
    script *owner = self->script;
    lua_runtime *runtime = owner->runtime;
    shred_unschedule(self);
    if (!self->has_started && !find_function(self)) {
        retry_or_end(self, false);
        return;
    }
    const double now = (double)smuck_engine_now(runtime->engine);
    if (runtime->is_live && now - self->time > runtime->tolerance + 1) {
        self->time = now; /* It was held up for too long to catch up. */
        self->beat = NAN;
    }
    const int count = self->has_started ? 0 : lua_gettop(self->thread) - 1;
    shred *outer = runtime->current;
    owner->owners++;
    self->has_started = self->is_running = true;
    self->is_parked = false;
    self->job = NULL;
    enter(runtime, self);
    budget_start(self);
    int results = 0;
    const int status = lua_resume(self->thread, outer ? outer->innermost : NULL, count, &results);
    budget_stop(self);
    enter(runtime, outer);
    self->is_running = self->is_in_turn = self->may_skip = false;
    /* Most runs end in a plain wait, which leaves nothing to do. */
    if (!self->is_parked || status != LUA_YIELD || self->exit_reason || self->is_first_run ||
        self->call.is_kept) {
        finish_run(self, status, results);
    }
    script_release(owner);
    collector_keep_up(runtime);
}

/** Live, ends a call that has not started if it is later than the tolerance, and says so. */
static bool drop_if_late(shred *self)
{
    const lua_runtime *runtime = self->script->runtime;
    const double late = smuck_engine_gauge(runtime->engine, SMUCK_GAUGE_PLAYED) - self->time;
    if (late <= runtime->tolerance) {
        return false;
    }
    if (self->call.is_kept) {
        retry_or_end(self, false);
        return true;
    }
    char message[96];
    snprintf(message, sizeof message, "a call was dropped for being %.0f ms late",
             late / runtime->sample_rate * 1e3);
    if (find_function(self)) {
        report_unstarted(self, message);
    }
    self->script->usage.late_events++;
    end(self);
    return true;
}

/** The device's clock drifts from the time of day, so a far time is approached by halves. */
static void approach_wall_time(shred *self)
{
    const lua_runtime *runtime = self->script->runtime;
    const smuck_sample now = smuck_engine_now(runtime->engine);
    const smuck_sample then = smuck_engine_sample_at(runtime->engine, self->wall_time);
    const bool is_far = (double)(then - now) > runtime->sample_rate;
    self->time = (double)(then > now ? then : now);
    self->wall_time = is_far ? self->wall_time : NAN;
    smuck_task_schedule(self->task, is_far ? now + (then - now) / 2 : then);
}

static void wake(void *context)
{
    shred *self = context;
    const lua_runtime *runtime = self->script->runtime;
    if (self->is_on_beat) {
        shred_unschedule(self);
        self->time = smuck_clock_sample_at(runtime->clock, self->beat);
    }
    if (!runtime->is_live) {
        self->may_skip = true;
        shred_run(self);
    } else if (!isnan(self->wall_time)) {
        approach_wall_time(self);
    } else if (self->job && !self->job->done) {
        smuck_task_schedule(self->task,
                            smuck_engine_now(runtime->engine) + 1 +
                                nearest_sample(job_poll_seconds * runtime->sample_rate));
    } else if (!(self->call.unit && !self->has_started && drop_if_late(self)) &&
               !budget_defers(self)) {
        shred_run(self);
    }
}

shred *shred_new(lua_State *lua, script *owner, int count)
{
    lua_runtime *runtime = owner->runtime;
    const unsigned most = runtime->is_live ? MAX_LIVE_SHREDS : MAX_OFFLINE_SHREDS;
    if (owner->shreds.length >= most) {
        /* Shreds that multiply cannot be stopped one by one. */
        char message[96];
        snprintf(message, sizeof message, "a script cannot have over %u shreds, so it ends", most);
        if (runtime->current && !owner->is_ending) {
            shred_fail(runtime->current, lua, message);
            runtime->end_script(owner);
        }
        value_fail(lua, "%s", message);
    }
    shred *self = value_new(lua, type_name, sizeof *self, SHRED_OVERRUN);
    lua_insert(lua, -count - 1);
    lua_State *thread = push_thread(lua, count);
    lua_setiuservalue(lua, -2, SHRED_THREAD);
    lua_pushvalue(lua, -1);
    *self = (shred){
        .reference = luaL_ref(lua, LUA_REGISTRYINDEX),
        .script = owner,
        .thread = thread,
        .innermost = thread,
        .time = (double)smuck_engine_now(runtime->engine),
        .beat = NAN,
        .wall_time = NAN,
        .time_left = NAN,
        .budget = NAN,
        .in_queue = {self},
        .in_script = {self},
    };
    self->task = smuck_task_new(runtime->engine, wake, self);
    self->account = heap_account_new();
    g_queue_push_tail_link(&owner->shreds, &self->in_script);
    if (!self->task || !self->account) {
        end(self);
        value_check(lua, SMUCK_ERROR_MEMORY, NULL);
    }
    return self;
}

static int stop(lua_State *lua)
{
    shred_stop(luaL_checkudata(lua, 1, type_name));
    return 0;
}

static int is_alive(lua_State *lua)
{
    const shred *self = luaL_checkudata(lua, 1, type_name);
    lua_pushboolean(lua, self->script && !self->exit_reason);
    return 1;
}

void shred_open(lua_State *lua)
{
    value_define(lua, type_name, (const luaL_Reg[]){{"stop", stop}, {"is_alive", is_alive}, {0}});
}
