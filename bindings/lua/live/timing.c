#include "timing.h"

#include "shred.h"
#include "waiting.h"

#include <smuck/device.h>

#include <math.h>

static const char *const hook_names[HOOK_COUNT] = {"on_exit", "on_suspend", "on_resume"};

static int now(lua_State *lua)
{
    lua_pushinteger(lua, nearest_sample(shred_current(lua)->time));
    return 1;
}

static int wall_clock(lua_State *lua)
{
    const smuck_sample sample = nearest_sample(shred_current(lua)->time);
    lua_pushnumber(lua, smuck_engine_time_of(runtime_of(lua)->engine, sample));
    return 1;
}

static int wait_for(lua_State *lua)
{
    if (lua_type(lua, 1) == LUA_TUSERDATA && lua_getfield(lua, 1, "wait") == LUA_TFUNCTION) {
        const lua_CFunction own_wait = lua_tocfunction(lua, -1);
        lua_settop(lua, 1);
        return own_wait(lua);
    }
    const double span = value_number(lua, 1, "the time to wait", 0, INFINITY);
    shred *self = shred_current(lua);
    return shred_wait_until(lua, self, self->time + span);
}

double timing_next_multiple(lua_State *lua, int index, double from, double slack)
{
    const double period = value_number(lua, index, "the period", 1e-6, MAX_TIME);
    const double offset = lua_isnoneornil(lua, index + 1)
                              ? 0
                              : value_number(lua, index + 1, "the offset", -MAX_TIME, MAX_TIME);
    /* An early offset must not lead back to the present or before it. */
    return (floor((from + slack - fmin(offset, 0)) / period) + 1) * period + offset;
}

static int sync_to(lua_State *lua)
{
    shred *self = shred_current(lua);
    const double present = (double)nearest_sample(self->time);
    return shred_wait_until(lua, self, timing_next_multiple(lua, 1, present, 0.5 - 1e-6));
}

static int spork(lua_State *lua)
{
    const shred *parent = shred_current(lua);
    value_check_callee(lua, 1);
    shred *child = shred_new(lua, parent->script, lua_gettop(lua));
    child->lag = parent->lag;
    shred_set_time(child, parent->time, parent);
    return 1;
}

typedef struct {
    double when;
    bool by_clock;
    double budget;
    bool has_handler;
} call_options;

/** Pushes the handler, or nil. */
static call_options read_options(lua_State *lua, int index, bool in_beats)
{
    call_options options = {.budget = NAN};
    if (!lua_istable(lua, index)) {
        options.when = value_number(lua, index, "the time", -MAX_TIME, MAX_TIME);
        lua_pushnil(lua);
        return options;
    }
    value_check_options(
        lua, index,
        (const char *const[]){"at", "budget", "overrun", in_beats ? NULL : "clock", NULL});
    options.by_clock = lua_getfield(lua, index, "clock") != LUA_TNIL;
    if ((lua_getfield(lua, index, "at") != LUA_TNIL) == options.by_clock) {
        value_fail(lua, "a call needs one time: 'at'%s", in_beats ? "" : " or 'clock'");
    }
    options.when = value_number(lua, options.by_clock ? -2 : -1, "the time", -MAX_TIME, MAX_TIME);
    if (lua_getfield(lua, index, "budget") != LUA_TNIL) {
        options.budget =
            value_number(lua, -1, "the budget", 1, INFINITY) / runtime_of(lua)->sample_rate;
    }
    lua_pop(lua, 3);
    options.has_handler = lua_getfield(lua, index, "overrun") != LUA_TNIL;
    if (options.has_handler) {
        value_check_callee(lua, -1);
    }
    return options;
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

static void set_call_time(shred *call, call_options options, bool in_beats, const shred *caller)
{
    const lua_runtime *runtime = call->script->runtime;
    const metronome *beats = &runtime->stage->metronome;
    double time = in_beats           ? metronome_time_of(beats, options.when)
                  : options.by_clock ? (double)smuck_engine_sample_at(runtime->engine, options.when)
                                     : options.when;
    /* A loop does not know that it was suspended, and goes on counting from its old times. */
    if (time < caller->time - 1 && caller->lag > 0 && !options.by_clock) {
        call->lag = caller->lag;
        time += call->lag;
        options.when = metronome_beat_at(beats, time);
    }
    if (in_beats) {
        shred_set_beat(call, options.when, caller);
    } else {
        shred_set_time(call, time, caller);
    }
    if (call->script->is_suspended) {
        return;
    }
    const smuck_sample present = smuck_engine_now(runtime->engine);
    if (nearest_sample(time) <= present) {
        put_in_order_of_lateness(call);
    } else if (options.by_clock && runtime->is_live &&
               time > (double)present + runtime->sample_rate) {
        call->wall_time = options.when;
        smuck_task_schedule(call->task, present);
    }
}

int timing_schedule(lua_State *lua, int index, bool in_beats)
{
    const shred *caller = shred_current(lua);
    value_check_callee(lua, index + 1);
    const int count = lua_gettop(lua) - index;
    const call_options options = read_options(lua, index, in_beats);
    if (options.has_handler) {
        luaL_checkstack(lua, count + LUA_MINSTACK, "too many arguments");
        for (int i = 2; i <= count; i++) {
            lua_pushvalue(lua, index + i);
        }
        value_pack(lua, count);
    }
    lua_replace(lua, index);
    shred *call = shred_new(lua, caller->script, count);
    lua_pushvalue(lua, index);
    lua_setiuservalue(lua, -2, SHRED_OVERRUN);
    call->is_call = true;
    call->budget = options.budget;
    if (caller->is_call) {
        /* A temporal recursion is one loop, and what it keeps adds up. */
        heap_account_release(call->account);
        call->account = heap_account_retain(caller->account);
    }
    set_call_time(call, options, in_beats, caller);
    return 1;
}

static int schedule(lua_State *lua)
{
    return timing_schedule(lua, 1, false);
}

static int budget(lua_State *lua)
{
    lua_runtime *runtime = runtime_of(lua);
    const double before = runtime->budget * runtime->sample_rate;
    if (!lua_isnone(lua, 1)) {
        const double least = runtime->sample_rate / 1000; /* Less, and nothing could set it back. */
        runtime->budget =
            value_number(lua, 1, "the budget", least, INFINITY) / runtime->sample_rate;
    }
    value_push_number(lua, round(before));
    return 1;
}

static int tolerance(lua_State *lua)
{
    lua_runtime *runtime = runtime_of(lua);
    const double before = runtime->tolerance;
    if (!lua_isnone(lua, 1)) {
        runtime->tolerance = value_number(lua, 1, "the tolerance", 0, INFINITY);
    }
    value_push_number(lua, before);
    return 1;
}

static int add_hook(lua_State *lua)
{
    int *list = &shred_current(lua)->script->hooks[lua_tointeger(lua, lua_upvalueindex(1))];
    value_check_callee(lua, 1);
    if (!*list) {
        lua_newtable(lua);
        *list = luaL_ref(lua, LUA_REGISTRYINDEX);
    }
    lua_rawgeti(lua, LUA_REGISTRYINDEX, *list);
    lua_pushvalue(lua, 1);
    lua_rawseti(lua, -2, (lua_Integer)lua_rawlen(lua, -2) + 1);
    return 0;
}

void open_timing(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"now", now},       {"clock", wall_clock},    {"wait", wait_for},
        {"sync", sync_to},  {"spork", spork},         {"schedule", schedule},
        {"budget", budget}, {"tolerance", tolerance}, {0},
    };
    const double second = runtime_of(lua)->sample_rate;
    const struct {
        const char *name;
        double samples;
    } units[] = {{"samp", 1}, {"ms", second / 1000}, {"second", second}, {"minute", 60 * second}};
    shred_open(lua);
    luaL_setfuncs(lua, functions, 0);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        value_push_number(lua, units[i].samples);
        lua_setfield(lua, -2, units[i].name);
    }
    for (script_hook hook = 0; hook < HOOK_COUNT; hook++) {
        lua_pushinteger(lua, hook);
        lua_pushcclosure(lua, add_hook, 1);
        lua_setfield(lua, -2, hook_names[hook]);
    }
}
