/** `get` and `set` by key path, which playheads and instruments have alike. */
#ifndef SMUCK_LUA_PATHS_H
#define SMUCK_LUA_PATHS_H

#include "state.h"

/** Pushes a string as it is, and any other value as JSON, and returns the text. */
const char *json_push_setting(lua_State *lua, int index);

/** Pushes the value of a JSON text, which is then released with free(). */
void json_push_parsed(lua_State *lua, char *text);

/** Gives the value of each path from the second argument on. `playing` or `desk` is null. */
int paths_get(lua_State *lua, piece *playing, smuck_desk *desk);

/**
 * Turns the arguments after the first, a path and its value or a table of them, into paths and
 * values in turn, in the paths' order. Returns the number of paths.
 */
int paths_gather(lua_State *lua);

/** Whether those arguments are just one path and a number. */
bool paths_is_lone_number(lua_State *lua);

/** Adds `count` of them to `changes`, with instruments first. Returns whether any is slow. */
bool paths_add_changes(lua_State *lua, int count, smuck_changes *changes);

/** Sets all of them, or on an error none, and gives the first argument. */
int paths_set_on_desk(lua_State *lua, smuck_desk *desk);

#endif
