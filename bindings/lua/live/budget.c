#include "budget.h"

#include "collector.h"
#include "output.h"
#include "waiting.h"

#include <smuck/device.h>
#include <support/decimal.h>
#include <support/monotonic.h>

#include <math.h>

enum { INSTRUCTIONS_PER_CHECK = 200, MEGABYTE = 1 << 20 };

/** Megabytes: for a shred with the calls that it schedules, and for all of them together. */
enum { MAX_OWN_MEMORY = 128, MAX_SHARED_MEMORY = 1024 };

/** Live, a block of this size takes milliseconds to fill, and the next would take twice as long. */
enum { HUGE_LIVE_BLOCK = 4 * MEGABYTE };

static const double instruction_seconds = 1e-8;

/** The clock ends an offline shred only if its few instructions are very slow ones. */
static const double offline_leeway = 10;
static const double min_offline_seconds = 2;

/** A run as short as this is timed by the cheap clock, and is never set aside in the middle. */
static const double brief_seconds = 0.00025;

/** How long a live shred may run where it cannot be set aside. */
static const double max_unyielding_seconds = 0.02;

/** A script is heavy once it has taken this much of one window of logical time. */
static const double window_seconds = 0.005;
static const double heavy_seconds = 0.001;

/** Shreds that were set aside share a turn this long, this often. */
static const double turn_seconds = 0.001;
static const double seconds_between_turns = 0.002;

/** As the conductor's lead over the device falls below each of these, a heavy script's long runs
 * are set aside, jobs are no longer waited for, and its wake-ups are set aside too. */
static const double margin_for_work = 0.6;
static const double margin_for_jobs = 0.45;
static const double margin_for_waking = 0.3;

size_t budget_refused_size(bool is_live)
{
    /* Refusing a block costs a whole collection, so one that is a little too large is given. */
    return is_live ? (size_t)2 * HUGE_LIVE_BLOCK : (size_t)MAX_OWN_MEMORY * MEGABYTE;
}

/** The processor's clock is slow to read, but it leaves out time lost to other threads. */
static void read_stopwatch(shred *self, bool is_final)
{
    stopwatch *watch = &self->watch;
    const double now = monotonic_time();
    watch->started = watch->started > 0 ? watch->started : now;
    double seconds = now - watch->started;
    if (seconds > brief_seconds) {
        if (!is_final && now < watch->last_read + brief_seconds / 2) {
            return;
        }
        watch->last_read = now;
        const double used = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
        if (watch->processor_origin == 0) {
            const bool has_filled_memory = self->script->runtime->interpreter.heap.largest > 0;
            watch->processor_origin = used - (has_filled_memory ? seconds : brief_seconds);
        }
        seconds = used - watch->processor_origin;
    }
    const double more = seconds - watch->seconds;
    watch->seconds = seconds;
    self->effort.measured += more;
    self->script->window_seconds += more;
    self->script->usage.seconds += more;
}

static void move_window(script *owner)
{
    const lua_runtime *runtime = owner->runtime;
    const smuck_sample now = smuck_engine_now(runtime->engine);
    if (now >= owner->window_end) {
        owner->window_end = now + nearest_sample(window_seconds * runtime->sample_rate);
        owner->window_seconds = 0;
    }
}

static bool has_margin(const lua_runtime *runtime, double wanted)
{
    return !runtime->is_real_time ||
           smuck_engine_gauge(runtime->engine, SMUCK_GAUGE_MARGIN) >= wanted;
}

static bool must_give_way(const script *owner, double margin)
{
    return owner->window_seconds > heavy_seconds && !has_margin(owner->runtime, margin);
}

static void plan_turn(const lua_runtime *runtime)
{
    if (smuck_task_due(runtime->next_turn) < 0) {
        smuck_task_schedule(runtime->next_turn,
                            smuck_engine_now(runtime->engine) +
                                nearest_sample(seconds_between_turns * runtime->sample_rate));
    }
}

static void set_aside(shred *self)
{
    if (self->script->is_suspended) {
        self->time_left = 0;
    } else {
        shred_enqueue(self, &self->script->runtime->set_aside);
        plan_turn(self->script->runtime);
    }
}

void shred_fail(shred *self, lua_State *thread, const char *message)
{
    script *owner = self->script;
    smuck_error error;
    interpreter_explain(thread, message, &error);
    self->exit_reason = SHRED_EXIT_FAILED;
    owner->piece.session->has_failed = true;
    const guint hash = g_str_hash(error.message);
    if (self->call.is_kept && hash == self->call.error_hash) {
        return;
    }
    self->call.error_hash = hash;
    if (self->is_first_run && owner->reply) {
        output_send_reply(owner, &error);
    } else {
        output_report(owner->runtime, "%s", error.message);
    }
    collector_request(owner->runtime);
}

int shred_unwind(lua_State *lua)
{
    if (lua_isyieldable(lua)) {
        return lua_yield(lua, 0);
    }
    /* Whatever catches this meets the hook again at its next instruction. */
    budget_set_hook(lua, 1);
    return luaL_error(lua, "the shred has ended");
}

static void overrun(shred *self, lua_State *lua, const char *limit, double seconds)
{
    lua_State *main = self->script->runtime->interpreter.state;
    const bool has_handler = shred_push_value(main, self, SHRED_OVERRUN) != LUA_TNIL;
    lua_pop(main, 1);
    self->script->usage.late_events++;
    if (has_handler) {
        self->exit_reason = SHRED_EXIT_OVERRUN;
        return;
    }
    char message[160];
    snprintf(message, sizeof message, "the shred was ended for working over %s ms %s",
             decimal_rounded(seconds * 1e3, 3).text, limit);
    shred_fail(self, lua, message);
}

static void check_time(shred *self, lua_State *lua)
{
    const lua_runtime *runtime = self->script->runtime;
    const double budget = isnan(self->budget) ? runtime->budget : self->budget;
    const double by_clock =
        runtime->is_live ? budget : fmax(offline_leeway * budget, min_offline_seconds);
    if (self->effort.measured > by_clock || (!runtime->is_live && self->effort.counted > budget)) {
        overrun(self, lua, "without letting time pass", budget);
    } else if (runtime->is_real_time && self->watch.seconds > max_unyielding_seconds &&
               !shred_can_park(self, lua) && !has_margin(runtime, 0)) {
        overrun(self, lua, "where it could not be set aside", max_unyielding_seconds);
    } else if (runtime->session->is_interrupted && runtime->session->is_interrupted()) {
        self->exit_reason = SHRED_EXIT_STOPPED;
    }
}

static bool has_too_much(const shred *self)
{
    const size_t own = self->account->bytes / MEGABYTE;
    const size_t shared = self->script->runtime->interpreter.heap.bytes / MEGABYTE;
    return own >= MAX_OWN_MEMORY || (own > 0 && shared >= MAX_SHARED_MEMORY);
}

static void check_memory(shred *self, lua_State *lua)
{
    lua_runtime *runtime = self->script->runtime;
    const lua_heap *heap = &runtime->interpreter.heap;
    if (!runtime->is_live && has_too_much(self)) {
        lua_gc(runtime->interpreter.state, LUA_GCCOLLECT);
    }
    if (heap->largest >= (runtime->is_live ? HUGE_LIVE_BLOCK : heap->refused_size)) {
        shred_fail(self, lua, "the shred was ended for taking too much memory in one piece");
    } else if (has_too_much(self)) {
        shred_fail(self, lua, "the shred was ended for taking too much memory");
    }
}

static void check_limits(lua_State *lua, lua_Debug *event)
{
    (void)event;
    lua_runtime *runtime = runtime_of(lua);
    shred *self = runtime->current;
    if (self && !self->exit_reason) {
        self->effort.counted += lua_gethookcount(lua) * instruction_seconds;
        if (lua_gethookcount(lua) != INSTRUCTIONS_PER_CHECK) {
            budget_set_hook(lua, 0);
        }
        check_memory(self, lua);
    }
    if (self && !self->exit_reason) {
        collector_keep_up(runtime);
        read_stopwatch(self, false);
        check_time(self, lua);
    }
    if (self && self->exit_reason) {
        shred_unwind(lua);
    } else if (self && runtime->is_real_time && self->watch.seconds >= brief_seconds &&
               shred_can_park(self, lua) &&
               (self->is_in_turn ? self->watch.seconds > turn_seconds
                                 : must_give_way(self->script, margin_for_work))) {
        set_aside(shred_park(lua));
        lua_yield(lua, 0);
    }
}

void budget_set_hook(lua_State *thread, int instructions)
{
    lua_sethook(thread, check_limits, LUA_MASKCOUNT,
                instructions ? instructions : INSTRUCTIONS_PER_CHECK);
}

void budget_start(shred *self)
{
    self->watch = (stopwatch){0};
    if (self->script->runtime->is_live) {
        move_window(self->script);
        self->watch.started = monotonic_time();
    }
    if (self->effort.counted > 0) {
        budget_set_hook(self->innermost, 1); /* A chain of short runs might never meet the hook. */
    }
}

void budget_stop(shred *self)
{
    if (self->watch.started > 0) {
        const shred_effort handed_on = self->effort;
        read_stopwatch(self, self->script->runtime->is_live);
        if (handed_on.counted == 0) {
            self->effort = handed_on; /* It has waited for time to pass. */
        }
    }
}

void budget_charge(shred *self, double seconds)
{
    self->effort.counted += seconds;
    self->effort.measured += seconds;
}

bool budget_defers(shred *self)
{
    move_window(self->script);
    const bool time_has_passed = self->effort.counted == 0;
    if (!must_give_way(self->script, time_has_passed ? margin_for_waking : margin_for_work)) {
        return false;
    }
    set_aside(self);
    return true;
}

bool budget_can_block(const lua_runtime *runtime)
{
    return has_margin(runtime, margin_for_jobs);
}

void budget_give_turn(lua_runtime *runtime, void (*run)(shred *next))
{
    const double end = monotonic_time() + turn_seconds;
    /* The first runs even with no margin, so that an overloaded session starves no shred. */
    for (bool is_first = true; runtime->set_aside.head; is_first = false) {
        if (!is_first && (monotonic_time() > end || !has_margin(runtime, margin_for_waking))) {
            plan_turn(runtime);
            return;
        }
        shred *next = runtime->set_aside.head->data;
        next->is_in_turn = true;
        run(next);
    }
}
