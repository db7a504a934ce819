/** The table `smuck`, as batch scripts and shreds both have it. docs/scripting.md describes it. */
#ifndef SMUCK_LUA_LIBRARY_H
#define SMUCK_LUA_LIBRARY_H

#include <lua.h>

/** Makes it a global and a loaded module, and pushes it. */
int library_open_smuck(lua_State *lua);

#endif
