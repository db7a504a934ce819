/** Lua values as the texts that key paths take and give: tables are JSON. */
#ifndef SMUCK_LUA_JSON_H
#define SMUCK_LUA_JSON_H

#include <lauxlib.h>

/** Pushes a string as it is, and any other value as JSON, and returns the text. */
const char *json_push_setting(lua_State *lua, int index);

/** Pushes the value of a JSON text, which is then released with free(). */
void json_push_parsed(lua_State *lua, char *text);

#endif
