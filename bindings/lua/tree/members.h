/** Joins the lists of fields and methods, and looks up `node.NAME` in them. */
#ifndef SMUCK_LUA_MEMBERS_H
#define SMUCK_LUA_MEMBERS_H

#include <lua.h>

/** Defines the handles' type. */
void members_open(lua_State *lua);

#endif
