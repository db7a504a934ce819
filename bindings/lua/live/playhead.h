/**
 * A script's playheads. Each is a score's piece that its Lua value owns, so it can outlast the
 * script that made it. While it plays it is *held* by the script that set it going.
 */
#ifndef SMUCK_LUA_PLAYHEAD_H
#define SMUCK_LUA_PLAYHEAD_H

#include "state.h"

/** Pushes a value for the roster's piece that the text at `index` names. */
void playhead_push_listed(lua_State *lua, int index);

/** Calls the piece's `suspend` or `resume` on each playhead that the script holds. */
void playheads_suspend(script *holder);
void playheads_resume(script *holder);

/** Stops those playheads, and with `unmark` takes the script's marks off every playhead. */
void playheads_stop_all(script *holder, bool unmark);

smuck_usage playheads_usage(const script *holder);

/** Adds `playhead` to the table on top of the stack. */
void open_playheads(lua_State *lua);

#endif
