/** A Lua state, and what the bindings need to know of whoever runs it: a batch or a session. */
#ifndef SMUCK_INTERPRETER_H
#define SMUCK_INTERPRETER_H

#include "heap.h"

#include <smuck/score.h>

#include <lauxlib.h>

typedef struct interpreter interpreter;

/** It must not move while it is open. */
struct interpreter {
    lua_heap heap;
    lua_State *state;
    smuck_warnings warnings;
    uint64_t seed;        /**< For the next transform. */
    const char *folder;   /**< Where relative paths are tried first; may be null. */
    const char *encoding; /**< Of files that are not Unicode; null to detect it. */
    size_t loans;         /**< The scores that are lent to jobs. */

    uintptr_t outermost_closing; /**< The C stack frame that is closing a coroutine, or 0. */

    /** If not null, these keep slow work off the interpreter's thread. See job_send(). */
    lua_CFunction send_job;
    void (*discard)(interpreter *self, smuck_score *score);
};

/** Opens the standard libraries, and then calls `open` to add to them. */
smuck_status interpreter_open(interpreter *self, lua_CFunction open, smuck_error *error);
void interpreter_close(interpreter *self);

/** Makes the table `smuck` a global and a loaded module, and pushes it. It can serve as `open`. */
int library_open_smuck(lua_State *lua);

static inline interpreter *interpreter_of(lua_State *lua)
{
    void *heap = NULL;
    lua_getallocf(lua, &heap);
    return heap;
}

/** Starts `math.random` and the transforms' chances afresh. May raise. */
void interpreter_seed(lua_State *lua, lua_Integer seed);

/** heap_set_external(), which also lets a collector that runs by itself know of the growth. */
void interpreter_set_external(lua_State *lua, external_bytes *external, size_t bytes);

/** Collects as if `kilobytes` had been allocated, or for 0 one step. True if a cycle ended. */
bool interpreter_step_collector(lua_State *lua, size_t kilobytes);

/** `coroutine.close`. Nested too deeply, it gives false and a message, and closes nothing. */
int close_coroutine(lua_State *lua);

/** Fills in `error` with `message`, put at the innermost line of `thread` if it names no line. */
void interpreter_explain(lua_State *thread, const char *message, smuck_error *error);

/** Words for the error value on top of the stack. It runs no Lua code, and cannot raise. */
const char *interpreter_error_text(lua_State *thread);

#endif
