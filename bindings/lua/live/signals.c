/* Events, which shreds wait on and signal. An event is a queue of shreds. */
#include "globals.h"
#include "waiting.h"

static const char type_name[] = "event";

static int new_event(lua_State *lua)
{
    value_new(lua, type_name, sizeof(GQueue), 0);
    return 1;
}

static int take_message(lua_State *lua, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    const shred *self = shred_current(lua);
    if (shred_push_value(lua, self, SHRED_MESSAGE) == LUA_TNIL) {
        return 0;
    }
    lua_pushnil(lua);
    shred_set_value(lua, self, SHRED_MESSAGE);
    return value_unpack(lua);
}

static int wait_for_signal(lua_State *lua)
{
    GQueue *waiting = luaL_checkudata(lua, 1, type_name);
    shred_enqueue(shred_park(lua), waiting);
    return lua_yieldk(lua, 0, 0, take_message);
}

static int wake_up_to(lua_State *lua, unsigned most)
{
    GQueue *waiting = luaL_checkudata(lua, 1, type_name);
    const shred *self = shred_current(lua);
    if (lua_gettop(lua) > 1) {
        value_pack(lua, lua_gettop(lua) - 1);
    } else {
        lua_pushnil(lua);
    }
    const unsigned count = MIN(waiting->length, most);
    for (unsigned i = 0; i < count; i++) {
        shred *woken = waiting->head->data;
        lua_pushvalue(lua, 2);
        shred_set_value(lua, woken, SHRED_MESSAGE);
        shred_set_time(woken, self->time, self);
    }
    lua_pushinteger(lua, count);
    return 1;
}

static int signal_one(lua_State *lua)
{
    return wake_up_to(lua, 1);
}

static int broadcast(lua_State *lua)
{
    return wake_up_to(lua, UINT_MAX);
}

void open_signals(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"wait", wait_for_signal}, {"signal", signal_one}, {"broadcast", broadcast}, {0}};
    value_define(lua, type_name, methods);
    lua_pushcfunction(lua, new_event);
    lua_setfield(lua, -2, "event");
}
