/** `play`, and instruments as Lua values. */
#ifndef SMUCK_LUA_INSTRUMENTS_H
#define SMUCK_LUA_INSTRUMENTS_H

#include <lua.h>

/** Adds `play` and `instrument` to the table on top of the stack. */
void open_instruments(lua_State *lua);

#endif
