/** Files of Lua, read in whatever encoding they were saved. */
#ifndef SMUCK_LUA_SOURCE_FILES_H
#define SMUCK_LUA_SOURCE_FILES_H

#include <lauxlib.h>

/** What follows a first line such as `#!/usr/bin/env smuck`. */
const char *source_code_of(const char *text);

/** As luaL_loadfilex(), with "-" for standard input. */
int source_file_load(lua_State *lua, const char *path, const char *mode);

/** Has `loadfile`, `dofile` and `require` use it. */
void source_files_open(lua_State *lua);

#endif
