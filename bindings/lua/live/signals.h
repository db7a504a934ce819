/** Events, which shreds wait on and signal. An event is a queue of shreds. */
#ifndef SMUCK_LUA_SIGNALS_H
#define SMUCK_LUA_SIGNALS_H

#include <lua.h>

/** Adds `event` to the table on top of the stack. */
void open_signals(lua_State *lua);

#endif
