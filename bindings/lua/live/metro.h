/** The session's metronome, as `metro`. */
#ifndef SMUCK_LUA_METRO_H
#define SMUCK_LUA_METRO_H

#include <lua.h>

/** Adds `metro` to the table on top of the stack. */
void open_metro(lua_State *lua);

#endif
