/** Methods that change which children a node has. Indexes count from 1. */
#ifndef SMUCK_LUA_EDITS_H
#define SMUCK_LUA_EDITS_H

#include "member_types.h"

extern const node_method node_edits[];

/** `parent[index] = child`, with the three as arguments. */
int node_edit_replace(lua_State *lua, tree_node node);

#endif
