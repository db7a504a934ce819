/** What `node.NAME` can mean. A list of fields or methods ends with one that has no name. */
#ifndef SMUCK_LUA_MEMBER_TYPES_H
#define SMUCK_LUA_MEMBER_TYPES_H

#include "handle.h"
#include "lua/values.h"

/** Sets of node kinds. */
enum {
    OF_SCORE = 1 << NODE_SCORE,
    OF_PART = 1 << NODE_PART,
    OF_MEASURE = 1 << NODE_MEASURE,
    OF_NOTE = 1 << NODE_NOTE,
    OF_BRANCHES = OF_SCORE | OF_PART | OF_MEASURE,
    OF_ALL = OF_BRANCHES | OF_NOTE,
};

/** Where a field's functions find the handle, the field's name and its new value. */
enum { FIELD_OWNER = 1, FIELD_NAME, FIELD_VALUE };

typedef struct {
    tree_node node;
    int which;
} field_of;

typedef struct {
    const char *name;
    unsigned kinds;
    int which; /**< Tells apart the fields that share their functions. */
    void (*get)(lua_State *lua, field_of at);
    smuck_status (*set)(lua_State *lua, field_of at); /**< Null if only read. */
} node_field;

typedef struct {
    const char *name;
    unsigned kinds;
    int (*call)(lua_State *lua, tree_node node); /**< The node's handle is the first argument. */
} node_method;

#endif
