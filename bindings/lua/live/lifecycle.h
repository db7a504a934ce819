/** The life of scripts and their runtime, on the conductor. piece_kind explains the functions. */
#ifndef SMUCK_LUA_LIFECYCLE_H
#define SMUCK_LUA_LIFECYCLE_H

#include "state.h"

/** The session's Lua runtime, made if need be. Null on failure. */
lua_runtime *runtime_for(const piece *first, void (*end_script)(script *ended), smuck_error *error);

smuck_status script_prepare(piece *base, smuck_error *error);
void script_start(piece *base);
void script_suspend(piece *base);
void script_resume(piece *base);
void script_describe(const piece *base, smuck_piece_info *info);
void script_touch_desk(piece *base);
void script_free(piece *base);
void runtime_free(void *shared);

#endif
