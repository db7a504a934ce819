/**
 * Nodes as Lua values. A node has one handle at a time, so handles compare equal and serve as keys.
 * The handle of a root owns its tree, and every other handle in the tree keeps that one alive.
 * Whoever erases a node, its handle finds out through a tether.
 */
#ifndef SMUCK_HANDLE_H
#define SMUCK_HANDLE_H

#include "lua/interpreter.h"
#include "lua/job.h"
#include "node.h"

#include <smuck/playhead.h>
#include <smuck/tether.h>

typedef struct {
    tree_node node;
    smuck_tether *tether;
    bool is_root;

    /* A root's. */
    bool is_written; /**< Some of it was read from a file, so it must be performed to be played. */
    bool is_played;  /**< A playhead may have it, so it cannot leave the conductor. */
    job *borrower;
    external_bytes external;
} node_handle;

/** Defines the type of handles with these metamethods, and those that handles need themselves. */
void handle_open(lua_State *lua, const luaL_Reg *metamethods);

/** The handle at `index`, even if its node is gone; null for any other value. */
node_handle *handle_test(lua_State *lua, int index);

/** Whether the node of the handle at `index` exists. If its tree is lent, this waits for it. */
bool handle_is_live(lua_State *lua, int index);

/** The node at `index`. These raise if it is anything else, or has been erased. */
tree_node handle_check(lua_State *lua, int index);
tree_node handle_check_kind(lua_State *lua, int index, node_kind kind);

/** Pushes a handle that takes `root`, or for a score one of its owners' shares. Raises for none. */
void handle_push_root(lua_State *lua, tree_node root, bool is_written);

/** Pushes a new root from the SMucKish at `index`, or for nil an empty one. Returns 1. */
int handle_push_parsed(lua_State *lua, node_kind kind, int index);

/** Whether the score at `index` is large enough to be worked on by another thread. */
bool handle_is_large(lua_State *lua, int index);

/**
 * A share of the score at `index`, which `borrower` has to itself until it is done; or of a copy,
 * if the score is being played. The job must then be sent, with no error raised first.
 */
smuck_score *handle_lend(lua_State *lua, int index, job *borrower);

/** Has `head` play the score at `index` itself, and so its edits. */
void handle_play(lua_State *lua, int index, smuck_playhead *head);

/** Pushes a node of the same tree as the handle at `relative`, or nil for none. */
void handle_push(lua_State *lua, tree_node node, int relative);

/** The handle that owns the tree of the one at `index`. */
node_handle *handle_root(lua_State *lua, int index);

/** Notes that the root at `child` now belongs to the tree of the handle at `parent`. */
void handle_join(lua_State *lua, int child, int parent);

/** Notes that a stretch of the tree at `index` has gone from one size in bytes to another. */
void handle_resize(lua_State *lua, int index, size_t before, size_t after);

#endif
