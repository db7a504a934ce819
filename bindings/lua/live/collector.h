/**
 * Collecting garbage in small steps. Left to itself, Lua pays for a large allocation at once, with
 * as much as a whole cycle.
 */
#ifndef SMUCK_COLLECTOR_H
#define SMUCK_COLLECTOR_H

#include "state.h"

/** Stops Lua's own collecting. False if memory ran out. */
bool collector_open(lua_runtime *runtime);

/** Works in proportion to what has been allocated since the last call; live, only for a moment. */
void collector_keep_up(lua_runtime *runtime);

/** Asks for a cycle: live, in the time to come, and offline at the next allocations. */
void collector_request(lua_runtime *runtime);

#endif
