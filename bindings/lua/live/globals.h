/** What the runtime gives to scripts. docs/shreds.md describes it. */
#ifndef SMUCK_LUA_GLOBALS_H
#define SMUCK_LUA_GLOBALS_H

#include <lua.h>

/** Replaces the functions by which one shred could stop the rest, or make a run unrepeatable. */
void open_guards(lua_State *lua);

/* Each of these adds names to the table on top of the stack. */
void open_metro(lua_State *lua);
void open_signals(lua_State *lua);
void open_instruments(lua_State *lua);
void open_piece_functions(lua_State *lua);

#endif
