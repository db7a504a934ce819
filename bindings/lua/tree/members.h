/** What `node.NAME` can mean. A list of fields or methods ends with one that has no name. */
#ifndef SMUCK_LUA_MEMBERS_H
#define SMUCK_LUA_MEMBERS_H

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
    int which;                                   /**< As for a field. */
    int (*call)(lua_State *lua, tree_node node); /**< The node's handle is the first argument. */
} node_method;

/** The upvalues of a method's closure. */
enum { METHOD_LIST = 1, METHOD_INDEX, METHOD_WHICH };

/** The `which` of the method that is running. */
static inline int method_which(lua_State *lua)
{
    return (int)lua_tointeger(lua, lua_upvalueindex(METHOD_WHICH));
}

extern const node_field node_fields[];
extern const node_method node_edits[], node_walks[], node_event_methods[], score_file_methods[];

/** `read`, `decode`, `scores_in` and `make_folder`. */
extern const luaL_Reg score_file_functions[];

/** `parent[index] = child`, with the three as arguments. */
int node_edit_replace(lua_State *lua, tree_node node);

/** The index of the part that the value at `index` names: a part, a name or a number from 1. */
size_t score_find_part(lua_State *lua, const smuck_score *score, int index);

/** Adds a method for each transform to the table on top of the stack. */
void transform_methods_add(lua_State *lua);

/** Defines the handles' type, with all of these members. */
void members_open(lua_State *lua);

#endif
