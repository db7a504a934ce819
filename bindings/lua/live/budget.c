#include "budget.h"

#include "collector.h"
#include "interrupt.h"
#include "speech.h"
#include "waiting.h"

#include <smuck/device.h>
#include <support/decimal.h>
#include <support/monotonic.h>

#include <math.h>

enum { INSTRUCTIONS_PER_LOOK = 200, MEGABYTE = 1 << 20 };

/** Megabytes: for a shred with the calls that it schedules, and for all of them together. */
enum { MAX_OWN_MEMORY = 128, MAX_SHARED_MEMORY = 1024 };

/** Live, a block of this size takes milliseconds to fill, and the next would take twice as long. */
enum { HUGE_LIVE_BLOCK = 4 * MEGABYTE };

static const double instruction_seconds = 1e-8;

/** The clock ends an offline shred only if its few instructions are very slow ones. */
static const double offline_leeway = 10;
static const double least_offline_seconds = 2;

/** A run as short as this is timed by the cheap clock, and is never set aside in the middle. */
static const double brief_seconds = 0.00025;

/** How long a live shred may run where it cannot be set aside. */
static const double longest_unyielding = 0.02;

/** A script is heavy once it has taken this much of one window of logical time. */
static const double window_seconds = 0.005;
static const double heavy_seconds = 0.001;

/** Shreds that were set aside share a turn this long, this often. */
static const double turn_seconds = 0.001;
static const double seconds_between_turns = 0.002;

/** The margins below which a heavy script loses its long runs, its waits, and then its wake-ups. */
static const double margin_for_work = 0.6;
static const double margin_for_errands = 0.45;
static const double margin_for_waking = 0.3;

size_t budget_refused_size(bool is_live)
{
    /* Refusing a block costs a whole collection, so one that is a little too large is given. */
    return is_live ? (size_t)2 * HUGE_LIVE_BLOCK : (size_t)MAX_OWN_MEMORY * MEGABYTE;
}

/** The processor's clock is slow to read, but a shred is not to blame for losing the processor. */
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
            const bool has_filled_memory = self->script->world->interpreter.heap.largest > 0;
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
    const script_world *world = owner->world;
    const smuck_sample now = smuck_engine_now(world->engine);
    if (now >= owner->window_end) {
        owner->window_end = now + nearest_sample(window_seconds * world->sample_rate);
        owner->window_seconds = 0;
    }
}

static bool has_margin(const script_world *world, double wanted)
{
    return !world->is_hurried || smuck_engine_gauge(world->engine, SMUCK_GAUGE_MARGIN) >= wanted;
}

static bool must_give_way(const script *owner, double margin)
{
    return owner->window_seconds > heavy_seconds && !has_margin(owner->world, margin);
}

static void plan_turn(const script_world *world)
{
    if (smuck_task_due(world->next_turn) < 0) {
        smuck_task_schedule(world->next_turn,
                            smuck_engine_now(world->engine) +
                                nearest_sample(seconds_between_turns * world->sample_rate));
    }
}

static void set_aside(shred *self)
{
    if (self->script->is_suspended) {
        self->time_left = 0;
    } else {
        shred_enqueue(self, &self->script->world->set_aside);
        plan_turn(self->script->world);
    }
}

void shred_fail(shred *self, lua_State *thread, const char *message)
{
    script *owner = self->script;
    smuck_error error;
    interpreter_explain(thread, message, &error);
    self->fate = FATE_FAILED;
    owner->piece.failed = true;
    if (self->is_first_run && owner->reply) {
        script_answer(owner, &error);
    } else {
        speech_report(owner->world, "%s", error.message);
    }
    collector_request(owner->world);
}

int shred_unwind(lua_State *lua)
{
    if (lua_isyieldable(lua)) {
        return lua_yield(lua, 0);
    }
    /* Whatever catches this meets the hook again at its next instruction. */
    budget_watch(lua, 1);
    return luaL_error(lua, "the shred has ended");
}

static void overrun(shred *self, lua_State *lua, const char *limit, double seconds)
{
    lua_State *main = self->script->world->interpreter.state;
    lua_rawgeti(main, LUA_REGISTRYINDEX, self->anchor);
    const bool has_handler = lua_getiuservalue(main, -1, SHRED_OVERRUN) != LUA_TNIL;
    lua_pop(main, 2);
    self->script->usage.late_events++;
    if (has_handler) {
        self->fate = FATE_OVERRUN;
        return;
    }
    char message[160];
    snprintf(message, sizeof message, "the shred was ended for working over %s ms %s",
             decimal_rounded(seconds * 1e3, 3).text, limit);
    shred_fail(self, lua, message);
}

static void judge_time(shred *self, lua_State *lua)
{
    const script_world *world = self->script->world;
    const double budget = isnan(self->budget) ? world->budget : self->budget;
    const double by_clock =
        world->is_live ? budget : fmax(offline_leeway * budget, least_offline_seconds);
    if (self->effort.measured > by_clock || (!world->is_live && self->effort.counted > budget)) {
        overrun(self, lua, "without letting time pass", budget);
    } else if (world->is_hurried && self->watch.seconds > longest_unyielding &&
               !shred_can_park(self, lua) && !has_margin(world, 0)) {
        overrun(self, lua, "where it could not be set aside", longest_unyielding);
    } else if (!world->is_live && interrupt_signal()) {
        self->fate = FATE_STOPPED;
    }
}

static bool has_too_much(const shred *self)
{
    const size_t own = self->account->bytes / MEGABYTE;
    const size_t shared = self->script->world->interpreter.heap.bytes / MEGABYTE;
    return own >= MAX_OWN_MEMORY || (own > 0 && shared >= MAX_SHARED_MEMORY);
}

static void judge_memory(shred *self, lua_State *lua)
{
    script_world *world = self->script->world;
    const lua_heap *heap = &world->interpreter.heap;
    if (!world->is_live && has_too_much(self)) {
        lua_gc(world->interpreter.state, LUA_GCCOLLECT);
    }
    if (heap->largest >= (world->is_live ? HUGE_LIVE_BLOCK : heap->refused_size)) {
        shred_fail(self, lua, "the shred was ended for taking too much memory in one piece");
    } else if (has_too_much(self)) {
        shred_fail(self, lua, "the shred was ended for taking too much memory");
    }
}

static void look(lua_State *lua, lua_Debug *event)
{
    (void)event;
    script_world *world = world_of(lua);
    shred *self = world->current;
    if (self && !self->fate) {
        self->effort.counted += lua_gethookcount(lua) * instruction_seconds;
        if (lua_gethookcount(lua) != INSTRUCTIONS_PER_LOOK) {
            budget_watch(lua, 0);
        }
        judge_memory(self, lua);
    }
    if (self && !self->fate) {
        collector_keep_up(world);
        read_stopwatch(self, false);
        judge_time(self, lua);
    }
    if (self && self->fate) {
        shred_unwind(lua);
    } else if (self && world->is_hurried && self->watch.seconds >= brief_seconds &&
               shred_can_park(self, lua) &&
               (self->is_in_turn ? self->watch.seconds > turn_seconds
                                 : must_give_way(self->script, margin_for_work))) {
        set_aside(shred_park(lua));
        lua_yield(lua, 0);
    }
}

void budget_watch(lua_State *thread, int instructions)
{
    lua_sethook(thread, look, LUA_MASKCOUNT, instructions ? instructions : INSTRUCTIONS_PER_LOOK);
}

void budget_start(shred *self)
{
    self->watch = (stopwatch){0};
    if (self->script->world->is_live) {
        move_window(self->script);
        self->watch.started = monotonic_time();
    }
    if (self->effort.counted > 0) {
        budget_watch(self->innermost, 1); /* A chain of short runs might never meet the hook. */
    }
}

void budget_stop(shred *self)
{
    if (self->watch.started > 0) {
        const shred_effort handed_on = self->effort;
        read_stopwatch(self, self->script->world->is_live);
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

bool budget_can_linger(const script_world *world)
{
    return has_margin(world, margin_for_errands);
}

double budget_turn_end(void)
{
    return monotonic_time() + turn_seconds;
}

bool budget_turn_goes_on(const script_world *world, double end)
{
    if (monotonic_time() > end || !has_margin(world, margin_for_waking)) {
        plan_turn(world);
        return false;
    }
    return true;
}
