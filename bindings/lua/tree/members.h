/** What `node.NAME` can mean. Each file of this folder has a list, and members.c joins them. */
#ifndef SMUCK_MEMBERS_H
#define SMUCK_MEMBERS_H

#include "handle.h"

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

/* Each list ends with a member of no name. */
extern const node_field node_fields[];
extern const node_method node_edits[];
extern const node_method node_walks[];
extern const node_method node_event_methods[];
extern const node_method score_file_methods[];

/** `parent[index] = child`, with the three as arguments. */
int node_edit_replace(lua_State *lua, tree_node node);

/** Adds a method for each transform to the table on top of the stack. */
void transform_methods_add(lua_State *lua);

/** The index of the part that the value at `index` names: a part, a name or a number from 1. */
size_t score_find_part(lua_State *lua, const smuck_score *score, int index);

/** Defines the handles' type. */
void members_open(lua_State *lua);

#endif
