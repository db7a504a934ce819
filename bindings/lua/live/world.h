/** Opens what the scripts on one stage share: one Lua state, and so one namespace. */
#ifndef SMUCK_LUA_WORLD_H
#define SMUCK_LUA_WORLD_H

#include "state.h"

/** The stage's world, made if need be. Null on failure. */
script_world *world_for(stage *on, void (*end_script)(script *ended), smuck_error *error);

#endif
