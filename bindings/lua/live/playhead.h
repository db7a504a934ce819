/**
 * A script's playheads. Each is a score's piece that its Lua value owns, so it can outlast the
 * script that made it. While it plays it is *held* by the script that set it going.
 */
#ifndef SMUCK_LUA_PLAYHEAD_H
#define SMUCK_LUA_PLAYHEAD_H

#include "state.h"

/** Pushes a value for the session's piece that the text at `index` names. */
void playhead_push_listed(lua_State *lua, int index);

/** Stops those that it holds, and with `unmark` takes its marks off every playhead. */
void playheads_stop_all(script *holder, bool unmark);

void playheads_add_usage(const script *holder, smuck_usage *total);

/** Adds `playhead` to the table on top of the stack. */
void open_playheads(lua_State *lua);

#endif
