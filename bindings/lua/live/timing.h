/** What waiting in samples and waiting in beats have in common. */
#ifndef SMUCK_TIMING_H
#define SMUCK_TIMING_H

#include "state.h"

/** The longest wait, and the farthest time, in samples or in beats. */
#define MAX_TIME 1e15

/**
 * The first multiple of the argument at `index` after `from`, plus the next argument if there is
 * one. `slack` is added to `from`, to decide whether a multiple right at it has passed.
 */
double timing_next_multiple(lua_State *lua, int index, double from, double slack);

/**
 * Schedules the call whose time, or table of options, is the argument at `index`, and whose
 * function and arguments follow. Gives the call.
 */
int timing_schedule(lua_State *lua, int index, call_unit unit);

/** Adds `wait`, `spork`, `schedule` and the like to the table on top of the stack. */
void open_timing(lua_State *lua);

#endif
