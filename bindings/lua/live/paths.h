/** `get` and `set` by key path, which playheads and instruments have alike. */
#ifndef SMUCK_LUA_PATHS_H
#define SMUCK_LUA_PATHS_H

#include "state.h"

/** Pushes a string as it is, and any other value as JSON, and returns the text. */
const char *json_push_setting(lua_State *lua, int index);

/** Pushes the value of a JSON text, which is then released with free(). */
void json_push_parsed(lua_State *lua, char *text);

/** One of the two is null. */
typedef struct {
    piece *piece;
    smuck_desk *desk;
} path_owner;

/** Gives the value of each path from the second argument on. */
int paths_get(lua_State *lua, path_owner owner);

/**
 * Turns the arguments after the first, a path and its value or a table of them, into one list of
 * paths and values in turn, in the paths' order. Returns the number of paths.
 */
lua_Integer paths_gather(lua_State *lua);

/** If that list is one path and a number, gives both; otherwise null. */
const char *paths_lone_number(lua_State *lua, double *number);

/** Adds the list to `changes`, with instruments first. Returns whether any is slow to load. */
bool paths_add_changes(lua_State *lua, smuck_changes *changes);

/** Sets all of the list, or on an error none, and gives the first argument. */
int paths_set_on_desk(lua_State *lua, smuck_desk *desk);

#endif
