/** The functions by which scripts add, remove and reach other pieces. */
#ifndef SMUCK_LUA_LINEUP_H
#define SMUCK_LUA_LINEUP_H

#include <lua.h>

/** Adds them to the table on top of the stack. */
void open_lineup(lua_State *lua);

#endif
