/* The session's metronome, as `metro`. */
#include "globals.h"
#include "timing.h"
#include "waiting.h"

#include <math.h>

static const char type_name[] = "metro";

static smuck_clock *check_metro(lua_State *lua)
{
    if (!luaL_testudata(lua, 1, type_name)) {
        value_fail(lua, "call the metronome's methods with ':', as in metro:wait(1)");
    }
    return runtime_of(lua)->clock;
}

/** The running shred's beat, exactly as it was asked for if that is how the shred got here. */
static double present_beat(lua_State *lua)
{
    const shred *self = shred_current(lua);
    return isnan(self->beat) ? smuck_clock_beat_at(check_metro(lua), self->time) : self->beat;
}

static double next_beat(lua_State *lua, bool may_be_now)
{
    const smuck_clock *self = check_metro(lua);
    const double half_sample = smuck_clock_bpm(self) / 120 / runtime_of(lua)->sample_rate;
    if (lua_isnoneornil(lua, 2)) {
        lua_settop(lua, 3);
        lua_pushnumber(lua, smuck_clock_bar(self));
        lua_replace(lua, 2);
    }
    return timing_next_multiple(lua, 2, present_beat(lua), may_be_now ? -half_sample : half_sample);
}

static int wait_until(lua_State *lua, double beat)
{
    shred *self = shred_park(lua);
    shred_set_beat(self, beat, self);
    return lua_yield(lua, 0);
}

static int wait_beats(lua_State *lua)
{
    check_metro(lua);
    return wait_until(lua, present_beat(lua) + value_number(lua, 2, "beats", 0, MAX_TIME));
}

static int sync_beats(lua_State *lua)
{
    return wait_until(lua, next_beat(lua, false));
}

static int next(lua_State *lua)
{
    value_push_number(lua, next_beat(lua, true));
    return 1;
}

static int schedule(lua_State *lua)
{
    check_metro(lua);
    return timing_schedule(lua, 2, CALL_IN_BEATS);
}

static int time_of(lua_State *lua)
{
    const smuck_clock *self = check_metro(lua);
    const double beat = value_number(lua, 2, "the beat", -MAX_TIME, MAX_TIME);
    value_push_number(lua, smuck_clock_sample_at(self, beat));
    return 1;
}

static int beats(lua_State *lua)
{
    const smuck_clock *self = check_metro(lua);
    const double count = value_number(lua, 2, "beats", -MAX_TIME, MAX_TIME);
    value_push_number(lua, count * 60 * runtime_of(lua)->sample_rate / smuck_clock_bpm(self));
    return 1;
}

static int get(lua_State *lua)
{
    const smuck_clock *self = check_metro(lua);
    const char *name = value_text(lua, 2, "a name");
    if (strcmp(name, "bpm") == 0) {
        value_push_number(lua, smuck_clock_bpm(self));
    } else if (strcmp(name, "bar") == 0) {
        value_push_number(lua, smuck_clock_bar(self));
    } else if (strcmp(name, "beat") == 0) {
        value_push_number(lua, present_beat(lua));
    } else if (lua_getfield(lua, lua_upvalueindex(1), name) == LUA_TNIL) {
        value_fail(lua, "the metronome has no '%s'", name);
    }
    return 1;
}

static int set(lua_State *lua)
{
    smuck_clock *self = check_metro(lua);
    const char *name = value_text(lua, 2, "a name");
    if (strcmp(name, "bpm") == 0) {
        smuck_clock_set_bpm(self, value_number(lua, 3, "bpm", 0.001, 1e6));
    } else if (strcmp(name, "bar") == 0) {
        smuck_clock_set_bar(self, value_number(lua, 3, "bar", 0.001, 1e6));
    } else {
        value_fail(lua, "only the metronome's 'bpm' and 'bar' can be set");
    }
    return 0;
}

void open_metro(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"wait", wait_beats},   {"sync", sync_beats}, {"next", next},
        {"schedule", schedule}, {"time_of", time_of}, {"beats", beats},
        {"__index", get},       {"__newindex", set},  {0},
    };
    value_define(lua, type_name, methods);
    value_new(lua, type_name, 0, 0);
    lua_setfield(lua, -2, "metro");
}
