/** Lua's standard functions, as shreds have them. */
#ifndef SMUCK_LUA_GUARDS_H
#define SMUCK_LUA_GUARDS_H

#include <lua.h>

/** Replaces those by which one shred could stop the rest, or make a run unrepeatable. */
void open_guards(lua_State *lua);

#endif
