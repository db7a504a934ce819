/** Closing coroutines, whose `__close` methods may close others without end. */
#ifndef SMUCK_CLOSING_H
#define SMUCK_CLOSING_H

#include <lua.h>

/** `coroutine.close`. Nested too deeply, it gives false and a message, and closes nothing. */
int close_coroutine(lua_State *lua);

/** Puts it in the place of Lua's own, if this is a Lua whose own can overflow the C stack. */
void open_closing(lua_State *lua);

#endif
