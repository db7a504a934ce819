/**
 * Finding what is in a node. An iterator lists a node's children as it enters the node, and passes
 * over those that are erased by their turn, so the body of a loop may make any edit.
 */
#ifndef SMUCK_LUA_WALKS_H
#define SMUCK_LUA_WALKS_H

#include "member_types.h"

extern const node_method node_walks[];

/** The index of the part that the value at `index` names: a part, a name or a number from 1. */
size_t score_find_part(lua_State *lua, const smuck_score *score, int index);

#endif
