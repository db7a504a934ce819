/**
 * Scheduled calls: when they are due, and when one that failed is tried again.
 *
 * A loop by temporal recursion would end for good at its first error. So in a daemon, a call by
 * name that fails before it has scheduled its successor is *kept*, and is run again at its own
 * period until it works.
 */
#ifndef SMUCK_LUA_CALLS_H
#define SMUCK_LUA_CALLS_H

#include "state.h"

/** Schedules a new call, whose `unit` and `due` are set. Its SHRED_CALL, if any, is at `list`. */
void call_schedule(lua_State *lua, shred *self, shred *caller, int list);

/** Whether a failed call is to be kept. It says so, if that is news. */
bool call_keep(shred *self, bool is_runaway);

/** Moves a kept call to its first period after now. Its SHRED_CALL is on top of the stack. */
void call_advance(lua_State *lua, shred *self);

/** Stops counting a call as kept, and reports that it works if it `is_mended`. */
void call_release(shred *self, bool is_mended);

#endif
