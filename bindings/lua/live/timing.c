#include "timing.h"

#include "calls.h"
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
    return shred_wait_until(lua, self, timing_next_multiple(lua, 1, present, HALF_SAMPLE));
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

/** Reads a time or a table of options. Gives the budget or NaN, and pushes the handler or nil. */
static double read_options(lua_State *lua, int index, call_state *call)
{
    if (!lua_istable(lua, index)) {
        call->due = value_number(lua, index, "the time", -MAX_TIME, MAX_TIME);
        lua_pushnil(lua);
        return NAN;
    }
    const bool in_beats = call->unit == CALL_IN_BEATS;
    value_check_options(
        lua, index,
        (const char *const[]){"at", "budget", "overrun", in_beats ? NULL : "clock", NULL});
    const bool by_clock = lua_getfield(lua, index, "clock") != LUA_TNIL;
    if ((lua_getfield(lua, index, "at") != LUA_TNIL) == by_clock) {
        value_fail(lua, "a call needs one time: 'at'%s", in_beats ? "" : " or 'clock'");
    }
    call->unit = by_clock ? CALL_BY_CLOCK : call->unit;
    call->due = value_number(lua, by_clock ? -2 : -1, "the time", -MAX_TIME, MAX_TIME);
    const double samples = lua_getfield(lua, index, "budget") == LUA_TNIL
                               ? NAN
                               : value_number(lua, -1, "the budget", 1, INFINITY);
    lua_pop(lua, 3);
    if (lua_getfield(lua, index, "overrun") != LUA_TNIL) {
        value_check_callee(lua, -1);
    }
    return samples / runtime_of(lua)->sample_rate;
}

int timing_schedule(lua_State *lua, int index, call_unit unit)
{
    shred *caller = shred_current(lua);
    value_check_callee(lua, index + 1);
    const int count = lua_gettop(lua) - index;
    call_state asked = {unit};
    const double budget = read_options(lua, index, &asked);
    lua_replace(lua, index);
    const int list = index + 1;
    asked.has_list = !lua_isnil(lua, index) || caller->call.can_retry ||
                     (caller->script->runtime->session->mode == SMUCK_SESSION_SERVER &&
                      lua_type(lua, index + 1) == LUA_TSTRING);
    if (asked.has_list) {
        luaL_checkstack(lua, count + LUA_MINSTACK, "too many arguments");
        for (int i = 1; i <= count; i++) {
            lua_pushvalue(lua, index + i);
        }
        value_pack(lua, count);
        lua_insert(lua, list);
    }
    shred *call = shred_new(lua, caller->script, count);
    if (asked.has_list) {
        lua_pushvalue(lua, index);
        lua_setiuservalue(lua, -2, SHRED_OVERRUN);
        lua_pushvalue(lua, list);
        lua_setiuservalue(lua, -2, SHRED_CALL);
    }
    call->call = asked;
    call->budget = budget;
    if (caller->call.unit) {
        /* A temporal recursion is one loop, and what it keeps adds up. */
        heap_account_release(call->account);
        call->account = heap_account_retain(caller->account);
    }
    call_schedule(lua, call, caller, list);
    return 1;
}

static int schedule(lua_State *lua)
{
    return timing_schedule(lua, 1, CALL_IN_SAMPLES);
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
    if (*list == LUA_NOREF) {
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
