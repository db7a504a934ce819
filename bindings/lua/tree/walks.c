/*
 * Finding what is in a node. An iterator lists a node's children as it enters the node, and passes
 * over those that are erased by their turn, so the body of a loop may make any edit.
 */
#include "members.h"

#include <smuck/playhead.h>

/** An iterator's upvalues. PENDING is a stack of the handles still to visit, the next on top. */
enum { PENDING = 1, WANTED_KIND, WITH_RESTS };

static void stack_children(lua_State *lua, int pending, int parent)
{
    const tree_node node = handle_check(lua, parent);
    lua_Integer height = (lua_Integer)lua_rawlen(lua, pending);
    for (size_t i = node_count(node); i-- > 0;) {
        handle_push(lua, node_child(node, i), parent);
        lua_rawseti(lua, pending, ++height);
    }
}

static int step(lua_State *lua)
{
    const int pending = lua_upvalueindex(PENDING);
    const node_kind wanted = (node_kind)lua_tointeger(lua, lua_upvalueindex(WANTED_KIND));
    const bool with_rests = lua_toboolean(lua, lua_upvalueindex(WITH_RESTS));
    for (lua_Integer height = 0; (height = (lua_Integer)lua_rawlen(lua, pending)) > 0;) {
        lua_settop(lua, 0);
        lua_rawgeti(lua, pending, height);
        lua_pushnil(lua);
        lua_rawseti(lua, pending, height);
        const node_handle *handle = lua_touserdata(lua, 1);
        if (!handle_is_live(lua, 1)) {
            continue;
        }
        if (handle->node.kind != wanted) {
            stack_children(lua, pending, 1);
        } else if (wanted != NODE_NOTE || with_rests || !smuck_note_is_rest(handle->node.note)) {
            return 1;
        }
    }
    return 0;
}

static int walk(lua_State *lua, tree_node node)
{
    const node_kind wanted = (node_kind)method_which(lua);
    value_check_options(lua, 2, (const char *const[]){wanted == NODE_NOTE ? "rests" : NULL, NULL});
    const bool with_rests = value_flag_option(lua, 2, "rests", false);
    lua_settop(lua, 1);
    lua_createtable(lua, (int)node_count(node), 0);
    stack_children(lua, 2, 1);
    lua_pushinteger(lua, wanted);
    lua_pushboolean(lua, with_rests);
    lua_pushcclosure(lua, step, WITH_RESTS);
    return 1;
}

size_t score_find_part(lua_State *lua, const smuck_score *score, int index)
{
    const size_t count = smuck_score_part_count(score);
    if (lua_type(lua, index) == LUA_TNUMBER) {
        return (size_t)value_integer(lua, index, "a part's number", 1, (int)count) - 1;
    }
    if (lua_type(lua, index) != LUA_TSTRING) {
        const tree_node part = handle_check_kind(lua, index, NODE_PART);
        if (node_parent(part).score != score) {
            value_fail(lua, "the part is not in this score");
        }
        return node_index(part);
    }
    const char *name = value_text(lua, index, "a part's name");
    size_t found = 0;
    while (found < count && !smuck_score_part_is_called(score, found, name)) {
        found++;
    }
    return found;
}

static int part(lua_State *lua, tree_node node)
{
    handle_push(lua, node_child(node, score_find_part(lua, node.score, 2)), 1);
    return 1;
}

static int measure_at(lua_State *lua, tree_node node)
{
    const smuck_beat beat = value_beats(lua, 2, "the place");
    handle_push(lua, node_child(node, smuck_part_measure_at(node.part, beat)), 1);
    return 1;
}

static int seconds_at(lua_State *lua, tree_node node)
{
    const double beat = value_number(lua, 2, "the beat", 0, 1e15);
    value_push_number(lua, smuck_score_seconds_at(node.score, beat));
    return 1;
}

static int beat_at(lua_State *lua, tree_node node)
{
    const double seconds = value_number(lua, 2, "the time", 0, 1e15);
    value_push_number(lua, smuck_score_beat_at(node.score, seconds));
    return 1;
}

const node_method node_walks[] = {
    {"parts", OF_SCORE, NODE_PART, walk},    {"measures", OF_SCORE | OF_PART, NODE_MEASURE, walk},
    {"notes", OF_BRANCHES, NODE_NOTE, walk}, {"part", OF_SCORE, 0, part},
    {"measure_at", OF_PART, 0, measure_at},  {"seconds_at", OF_SCORE, 0, seconds_at},
    {"beat_at", OF_SCORE, 0, beat_at},       {0},
};
