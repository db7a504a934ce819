/* Methods that change which children a node has. Indexes count from 1. */
#include "members.h"

#include <smuck/smuckish.h>

typedef struct {
    size_t index;
    size_t count;
} child_range;

/** Reads an index, which may be up to `beyond` past the last child's. */
static size_t read_index(lua_State *lua, int argument, tree_node node, size_t beyond)
{
    const size_t count = node_count(node);
    const lua_Integer index = luaL_checkinteger(lua, argument);
    if (index < 1 || (size_t)index > count + beyond) {
        value_fail(lua, "there is no %s %lld; the %s has %zu", node_kind_name(node.kind + 1), index,
                   node_kind_name(node.kind), count);
    }
    return (size_t)index - 1;
}

/** The arguments (index [, count]), or with neither every child. */
static child_range read_range(lua_State *lua, tree_node node)
{
    if (lua_isnone(lua, 2)) {
        return (child_range){0, node_count(node)};
    }
    const size_t index = read_index(lua, 2, node, 0);
    const int most = (int)(node_count(node) - index);
    return (child_range){
        index, lua_isnoneornil(lua, 3) ? 1 : (size_t)value_integer(lua, 3, "the count", 0, most)};
}

static size_t bytes_of(tree_node node, child_range range)
{
    size_t size = 0;
    for (size_t i = 0; i < range.count; i++) {
        size += node_bytes(node_child(node, range.index + i));
    }
    return size;
}

/** Makes the argument a root that `parent` can take: itself, a copy, or what its SMucKish says. */
static tree_node read_child(lua_State *lua, int argument, tree_node parent)
{
    if (lua_type(lua, argument) == LUA_TSTRING) {
        handle_push_parsed(lua, parent.kind + 1, argument);
        lua_replace(lua, argument);
    }
    const tree_node child = handle_check_kind(lua, argument, parent.kind + 1);
    if (node_parent(child).address) {
        handle_push_root(lua, node_copy(child), handle_root(lua, argument)->is_written);
        lua_replace(lua, argument);
    }
    return handle_check(lua, argument);
}

/** Returns the child at `argument`, which the first argument has taken if `status` says so. */
static int give_child(lua_State *lua, int argument, smuck_status status)
{
    value_check(lua, status, NULL);
    handle_join(lua, argument, 1);
    lua_settop(lua, argument);
    return 1;
}

static smuck_status insert_child(tree_node node, size_t index, tree_node child)
{
    return node.kind == NODE_SCORE  ? smuck_score_insert(node.score, index, child.part)
           : node.kind == NODE_PART ? smuck_part_insert(node.part, index, child.measure)
                                    : smuck_measure_insert(node.measure, index, child.note);
}

static int add(lua_State *lua, tree_node node)
{
    const bool has_onset = node.kind == NODE_MEASURE && !lua_isnoneornil(lua, 3);
    const smuck_beat onset = has_onset ? value_beats(lua, 3, "onset") : (smuck_beat){0};
    const tree_node child = read_child(lua, 2, node);
    if (has_onset) {
        value_check(lua, smuck_note_set_onset(child.note, onset), NULL);
    } else if (node.kind == NODE_MEASURE) {
        return give_child(lua, 2, smuck_measure_append(node.measure, child.note));
    }
    return give_child(lua, 2, insert_child(node, node_count(node), child));
}

static int insert(lua_State *lua, tree_node node)
{
    const size_t index = read_index(lua, 2, node, 1);
    return give_child(lua, 3, insert_child(node, index, read_child(lua, 3, node)));
}

int node_edit_replace(lua_State *lua, tree_node node)
{
    const size_t index = read_index(lua, 2, node, 1);
    const tree_node child = read_child(lua, 3, node);
    if (index == node_count(node)) {
        lua_remove(lua, 2);
        lua_settop(lua, 2);
        return add(lua, node);
    }
    handle_resize(lua, 1, node_bytes(node_child(node, index)), 0);
    const smuck_status status =
        node.kind == NODE_SCORE  ? smuck_score_replace(node.score, index, child.part)
        : node.kind == NODE_PART ? smuck_part_replace(node.part, index, child.measure)
                                 : smuck_measure_replace(node.measure, index, child.note);
    return give_child(lua, 3, status);
}

static int erase(lua_State *lua, tree_node node)
{
    const bool itself = lua_isnone(lua, 2);
    const tree_node parent = itself ? node_parent(node) : node;
    if (!parent.address || parent.kind == NODE_NOTE) {
        value_fail(lua, itself ? "this %s is in nothing to erase it from" : "a %s holds nothing",
                   node_kind_name(node.kind));
    }
    const child_range range = itself ? (child_range){node_index(node), 1} : read_range(lua, node);
    handle_resize(lua, 1, bytes_of(parent, range), 0);
    const smuck_status status =
        parent.kind == NODE_SCORE  ? smuck_score_erase(parent.score, range.index, range.count)
        : parent.kind == NODE_PART ? smuck_part_erase(parent.part, range.index, range.count)
                                   : smuck_measure_erase(parent.measure, range.index, range.count);
    value_check(lua, status, NULL);
    return itself ? 0 : value_give_self(lua);
}

static int duplicate(lua_State *lua, tree_node node)
{
    const child_range range = read_range(lua, node);
    const smuck_status status =
        node.kind == NODE_SCORE  ? smuck_score_duplicate(node.score, range.index, range.count)
        : node.kind == NODE_PART ? smuck_part_duplicate(node.part, range.index, range.count)
                                 : smuck_measure_duplicate(node.measure, range.index, range.count);
    value_check(lua, status, NULL);
    const size_t size = bytes_of(node, range);
    heap_note_growth(&interpreter_of(lua)->heap, size);
    handle_resize(lua, 1, 0, size);
    return value_give_self(lua);
}

static void silence_children(tree_node node, child_range range)
{
    for (size_t i = 0; i < range.count; i++) {
        const tree_node child = node_child(node, range.index + i);
        if (child.kind == NODE_NOTE) {
            smuck_note_set_rest(child.note, true);
        } else {
            silence_children(child, (child_range){0, node_count(child)});
        }
    }
}

static int silence(lua_State *lua, tree_node node)
{
    silence_children(node, read_range(lua, node));
    return value_give_self(lua);
}

static int copy(lua_State *lua, tree_node node)
{
    handle_push_root(lua, node_copy(node), handle_root(lua, 1)->is_written);
    return 1;
}

static int excerpt(lua_State *lua, tree_node node)
{
    const smuck_beat from = value_beats(lua, 2, "the start");
    const smuck_beat to = value_beats(lua, 3, "the end");
    if (smuck_beat_compare(from, to) > 0) {
        value_fail(lua, "the start comes after the end");
    }
    void *slice = node.kind == NODE_SCORE  ? (void *)smuck_score_slice(node.score, from, to)
                  : node.kind == NODE_PART ? (void *)smuck_part_slice(node.part, from, to)
                                           : (void *)smuck_measure_slice(node.measure, from, to);
    handle_push_root(lua, (tree_node){node.kind, {slice}}, handle_root(lua, 1)->is_written);
    return 1;
}

static int split(lua_State *lua, tree_node node)
{
    const size_t index = read_index(lua, 2, node, 0);
    const int count = lua_gettop(lua) > 2 ? lua_gettop(lua) - 2 : 1;
    lua_settop(lua, 2 + count);
    smuck_meter *meters = lua_newuserdatauv(lua, (size_t)count * sizeof *meters, 0);
    for (int i = 0; i < count; i++) {
        meters[i] = value_meter(lua, 3 + i);
    }
    const size_t before = node_bytes(node);
    value_check(lua, smuck_part_split(node.part, index, meters, (size_t)count), NULL);
    handle_resize(lua, 1, before, node_bytes(node));
    return value_give_self(lua);
}

static int set_layer(lua_State *lua, tree_node node)
{
    const smuck_layer layer = (smuck_layer)method_which(lua);
    const char *text = value_text(lua, 2, "SMucKish");
    const smuck_warnings *warnings = &interpreter_of(lua)->warnings;
    const size_t before = node_bytes(node);
    smuck_error error;
    value_check(lua,
                node.kind == NODE_PART
                    ? smuck_part_set_layer(node.part, layer, text, warnings, &error)
                    : smuck_measure_set_layer(node.measure, layer, text, warnings, &error),
                &error);
    handle_resize(lua, 1, before, node_bytes(node));
    return value_give_self(lua);
}

const node_method node_edits[] = {
    {"add", OF_BRANCHES, 0, add},
    {"insert", OF_BRANCHES, 0, insert},
    {"replace", OF_BRANCHES, 0, node_edit_replace},
    {"erase", OF_ALL, 0, erase},
    {"duplicate", OF_BRANCHES, 0, duplicate},
    {"silence", OF_BRANCHES, 0, silence},
    {"copy", OF_ALL, 0, copy},
    {"excerpt", OF_BRANCHES, 0, excerpt},
    {"split", OF_PART, 0, split},
    {"set_pitches", OF_PART | OF_MEASURE, SMUCK_LAYER_PITCHES, set_layer},
    {"set_rhythms", OF_PART | OF_MEASURE, SMUCK_LAYER_RHYTHMS, set_layer},
    {"set_dynamics", OF_PART | OF_MEASURE, SMUCK_LAYER_DYNAMICS, set_layer},
    {0},
};
