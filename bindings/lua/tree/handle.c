#include "handle.h"

#include "lua/values.h"

#include <smuck/smuckish.h>

/** A handle's user value: another that is nearer the root, or is the root. */
enum { KEEPER = 1 };

/** Freeing a tree of this size takes about a tenth of a millisecond. */
enum { LARGE_TREE = 1 << 18 };

static const char type_name[] = "node";

/** Its address is the registry's key of the handles, by their tethers or their scores. */
static const char handles_key;

node_handle *handle_test(lua_State *lua, int index)
{
    return luaL_testudata(lua, index, type_name);
}

static bool exists(const node_handle *handle)
{
    return handle->node.address && (!handle->tether || smuck_tether_holds(handle->tether));
}

static void end_loan(interpreter *host, node_handle *root)
{
    if (root->borrower) {
        job_release(root->borrower);
        root->borrower = NULL;
        host->loans--;
    }
}

bool handle_is_live(lua_State *lua, int index)
{
    interpreter *host = interpreter_of(lua);
    node_handle *root = host->loans > 0 ? handle_root(lua, index) : NULL;
    if (root && root->borrower) {
        job_await(root->borrower);
        end_loan(host, root);
    }
    return exists(lua_touserdata(lua, index));
}

tree_node handle_check(lua_State *lua, int index)
{
    const node_handle *handle = handle_test(lua, index);
    if (!handle) {
        value_fail(lua, "expected a score, a part, a measure or a note; call methods with ':'");
    }
    if (!handle_is_live(lua, index)) {
        value_fail(lua, "this %s has been erased", node_kind_name(handle->node.kind));
    }
    return handle->node;
}

tree_node handle_check_kind(lua_State *lua, int index, node_kind kind)
{
    const node_handle *handle = handle_test(lua, index);
    if (!handle || handle->node.kind != kind) {
        value_fail(lua, "expected a %s, not %s%s", node_kind_name(kind),
                   lua_isnoneornil(lua, index) ? "" : "a ",
                   handle ? node_kind_name(handle->node.kind) : luaL_typename(lua, index));
    }
    return handle_check(lua, index);
}

bool handle_is_large(lua_State *lua, int index)
{
    return handle_root(lua, index)->external.bytes > LARGE_TREE;
}

smuck_score *handle_lend(lua_State *lua, int index, job *borrower)
{
    smuck_score *score = handle_check_kind(lua, index, NODE_SCORE).score;
    node_handle *root = handle_root(lua, index);
    if (root->is_played) {
        return value_need(lua, smuck_score_copy(score));
    }
    root->borrower = borrower;
    borrower->owners++;
    interpreter_of(lua)->loans++;
    return smuck_score_retain(score);
}

void handle_play(lua_State *lua, int index, smuck_playhead *head)
{
    smuck_score *score = handle_check_kind(lua, index, NODE_SCORE).score;
    handle_root(lua, index)->is_played = true;
    if (smuck_playhead_score(head) != score) {
        value_check(lua, smuck_playhead_set_score(head, score), NULL);
    }
}

static int collect(lua_State *lua)
{
    node_handle *handle = luaL_checkudata(lua, 1, type_name);
    interpreter *host = interpreter_of(lua);
    end_loan(host, handle);
    if (handle->is_root && exists(handle)) {
        if (handle->node.kind == NODE_SCORE && handle->external.bytes > LARGE_TREE &&
            host->discard) {
            host->discard(host, handle->node.score);
        } else {
            node_free(handle->node);
        }
    }
    smuck_tether_free(handle->tether);
    heap_set_external(&host->heap, &handle->external, 0);
    *handle = (node_handle){{handle->node.kind}};
    return 0;
}

void handle_open(lua_State *lua, const luaL_Reg *metamethods)
{
    value_define(lua, type_name, (const luaL_Reg[]){{"__gc", collect}, {0}});
    luaL_getmetatable(lua, type_name);
    luaL_setfuncs(lua, metamethods, 0);
    lua_newtable(lua);
    lua_newtable(lua);
    lua_pushliteral(lua, "v");
    lua_setfield(lua, -2, "__mode");
    lua_setmetatable(lua, -2);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, &handles_key);
    lua_pop(lua, 1);
}

/** Pushes the node's handle. Returns it if it is new, and otherwise null. */
static node_handle *find_or_make(lua_State *lua, tree_node node)
{
    smuck_tether *tether = node.kind == NODE_PART      ? smuck_part_tether(node.part)
                           : node.kind == NODE_MEASURE ? smuck_measure_tether(node.measure)
                           : node.kind == NODE_NOTE    ? smuck_note_tether(node.note)
                                                       : NULL; /* A score is retained instead. */
    const void *key = node.kind == NODE_SCORE ? node.address : value_need(lua, tether);
    node_handle *made = NULL;
    lua_rawgetp(lua, LUA_REGISTRYINDEX, &handles_key);
    if (lua_rawgetp(lua, -1, key) == LUA_TNIL) {
        lua_pop(lua, 1);
        made = value_new(lua, type_name, sizeof *made, KEEPER);
        *made = (node_handle){node, tether};
        lua_pushvalue(lua, -1);
        lua_rawsetp(lua, -3, key);
    } else {
        smuck_tether_free(tether);
    }
    lua_remove(lua, -2);
    return made;
}

void handle_push_root(lua_State *lua, tree_node root, bool is_written)
{
    value_need(lua, root.address);
    node_handle *made = find_or_make(lua, root);
    if (made) {
        made->is_root = true;
        made->is_written = is_written;
        interpreter_set_external(lua, &made->external, node_bytes(root));
    } else {
        node_free(root); /* It is a score, of which its handle has a share already. */
    }
}

int handle_push_parsed(lua_State *lua, node_kind kind, int index)
{
    const char *text = lua_isnoneornil(lua, index) ? NULL : value_text(lua, index, "SMucKish");
    smuck_error error;
    smuck_check(&error, SMUCK_ERROR_MEMORY);
    const smuck_warnings *warnings = &interpreter_of(lua)->warnings;
    tree_node node = {kind};
    if (kind == NODE_SCORE) {
        node.score = text ? smuck_score_parse(text, "<text>", warnings, &error) : smuck_score_new();
    } else if (kind == NODE_PART) {
        node.part = text ? smuck_part_from_smuckish(text, &error) : smuck_part_new();
    } else if (kind == NODE_MEASURE) {
        node.measure = text ? smuck_measure_from_smuckish(text, &error) : smuck_measure_new();
    } else {
        node.note = smuck_note_from_smuckish(text ? text : "c4", &error);
    }
    value_check(lua, node.address ? SMUCK_OK : error.status, &error);
    handle_push_root(lua, node, false);
    return 1;
}

static void push_root_of(lua_State *lua, int index)
{
    lua_pushvalue(lua, index);
    while (lua_getiuservalue(lua, -1, KEEPER) != LUA_TNIL) {
        lua_remove(lua, -2);
    }
    lua_pop(lua, 1);
}

void handle_push(lua_State *lua, tree_node node, int relative)
{
    relative = lua_absindex(lua, relative);
    if (!node.address) {
        lua_pushnil(lua);
    } else if (find_or_make(lua, node)) {
        push_root_of(lua, relative);
        lua_setiuservalue(lua, -2, KEEPER);
    }
}

node_handle *handle_root(lua_State *lua, int index)
{
    push_root_of(lua, index);
    node_handle *root = lua_touserdata(lua, -1);
    lua_pop(lua, 1);
    return root;
}

void handle_join(lua_State *lua, int child, int parent)
{
    node_handle *joined = lua_touserdata(lua, child);
    const size_t size = joined->external.bytes;
    joined->is_root = false;
    heap_set_external(&interpreter_of(lua)->heap, &joined->external, 0);
    push_root_of(lua, parent);
    lua_setiuservalue(lua, child, KEEPER);
    handle_root(lua, parent)->is_written |= joined->is_written;
    handle_resize(lua, parent, 0, size);
}

void handle_resize(lua_State *lua, int index, size_t before, size_t after)
{
    external_bytes *external = &handle_root(lua, index)->external;
    const size_t rest = external->bytes > before ? external->bytes - before : 0;
    interpreter_set_external(lua, external, rest + after);
}
