/**
 * Shreds: coroutines that wait on logical time. A script's own code, a sporked function, a
 * scheduled call, a playhead's callback and a hook each run as one.
 */
#ifndef SMUCK_SHRED_H
#define SMUCK_SHRED_H

#include "state.h"

/**
 * Calls `function` from outside Lua, with `context` as its argument. It runs no script's code, so
 * it can fail only for want of memory, which is reported. Gives the shred that it returns, or null.
 */
shred *call_protected(lua_runtime *runtime, lua_CFunction function, void *context);

/** Frees a script once neither its piece nor a running shred owns it. */
void script_release(script *self);

/** Defines the type of a shred's value. */
void shred_open(lua_State *lua);

/**
 * Replaces the top `count` values, a function or a global's name and its arguments, by a shred of
 * `owner` at the present sample. It is yet to be given a time, or run.
 */
shred *shred_new(lua_State *lua, script *owner, int count);

/** Runs it until it ends or waits. */
void shred_run(shred *self);

/** Ends it, at once or, if it is running, at its next instruction. */
void shred_stop(shred *self);

/** Whether a thread belongs to the scheduler, so that scripts may not resume or close it. */
static inline bool *thread_is_taken(lua_State *thread)
{
    return (bool *)lua_getextraspace(thread);
}

#endif
