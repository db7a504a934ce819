/** Opens what the scripts of one session share: one Lua state, and so one namespace. */
#ifndef SMUCK_LUA_RUNTIME_H
#define SMUCK_LUA_RUNTIME_H

#include "state.h"

/** The session's Lua runtime, made if need be. Null on failure. */
lua_runtime *runtime_for(const piece *first, void (*end_script)(script *ended), smuck_error *error);

/** The `free_shared` of scripts. */
void runtime_free(void *shared);

#endif
