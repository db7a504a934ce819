/**
 * A script's playheads. Each is a score's piece that its Lua value owns, so it can outlast the
 * script that made it. While it plays it is *held* by the script that set it going.
 */
#ifndef SMUCK_LUA_PLAYHEAD_H
#define SMUCK_LUA_PLAYHEAD_H

#include "state.h"

/** The session's piece that `target` names, or the newest of several. Null on failure. */
piece *playhead_find_listed(lua_State *lua, const char *target, smuck_error *error);

/** Pushes a value for the session's piece that the text at `index` names. */
void playhead_push_listed(lua_State *lua, int index);

/** Stops those that it holds, and with `unmark` takes its marks off every playhead. */
void playheads_stop_all(script *holder, bool unmark);

void playheads_add_usage(const script *holder, smuck_usage *total);

/** Adds `playhead` to the table on top of the stack. */
void open_playheads(lua_State *lua);

/** Defines the type of a mark's value. */
void marks_open(lua_State *lua);

/** Adds a mark to the playhead that is the first argument, from the next two, and gives it. */
int marks_add_from(lua_State *lua, script_playhead *head, bool is_periodic);

/** Removes the marks that `maker` made; with `only_disown`, they stay and forget their maker. */
void marks_forget(script_playhead *head, const script *maker, bool only_disown);

#endif
