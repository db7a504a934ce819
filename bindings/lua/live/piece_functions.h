/** The functions by which scripts add, remove and reach other pieces. */
#ifndef SMUCK_LUA_PIECE_FUNCTIONS_H
#define SMUCK_LUA_PIECE_FUNCTIONS_H

#include <lua.h>

/** Adds them to the table on top of the stack. */
void open_piece_functions(lua_State *lua);

#endif
