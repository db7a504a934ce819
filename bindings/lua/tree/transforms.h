/** Each row of the table of transforms, as a method of scores and of parts. */
#ifndef SMUCK_LUA_TRANSFORMS_H
#define SMUCK_LUA_TRANSFORMS_H

#include <lua.h>

/** Adds a method for each transform to the table on top of the stack. */
void transform_methods_add(lua_State *lua);

#endif
