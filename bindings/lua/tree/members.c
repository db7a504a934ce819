#include "members.h"

#include <support/array.h>
#include <support/decimal.h>
#include <support/names.h>

/** Their addresses are the registry's keys of each kind's table of members. */
static const char member_keys[NODE_KIND_COUNT];

static const node_method *const method_lists[] = {node_edits, node_walks, node_event_methods,
                                                  score_file_methods};

static int call_method(lua_State *lua)
{
    const node_method *list = method_lists[lua_tointeger(lua, lua_upvalueindex(METHOD_LIST))];
    const node_method *method = &list[lua_tointeger(lua, lua_upvalueindex(METHOD_INDEX))];
    const tree_node node = handle_check(lua, 1);
    if (!(method->kinds & 1U << node.kind)) {
        value_fail(lua, "a %s has no '%s'", node_kind_name(node.kind), method->name);
    }
    return method->call(lua, node);
}

_Noreturn static void refuse_name(lua_State *lua, node_kind kind)
{
    name_search search = {.typed = luaL_tolstring(lua, FIELD_NAME, NULL)};
    lua_rawgetp(lua, LUA_REGISTRYINDEX, &member_keys[kind]);
    const int members = lua_gettop(lua);
    const lua_Integer count = value_push_keys(lua, members);
    for (lua_Integer i = 1; i <= count; i++) {
        lua_rawgeti(lua, members + 1, i);
        name_search_offer(&search, lua_tostring(lua, -1));
        lua_pop(lua, 1);
    }
    if (search.best) {
        value_fail(lua, "a %s has no '%s'; did you mean '%s'?", node_kind_name(kind), search.typed,
                   search.best);
    }
    value_fail(lua, "a %s has no '%s'", node_kind_name(kind), search.typed);
}

/** The field that is asked for; or null, having pushed the method. */
static const node_field *find_member(lua_State *lua, node_kind kind)
{
    lua_rawgetp(lua, LUA_REGISTRYINDEX, &member_keys[kind]);
    lua_pushvalue(lua, FIELD_NAME);
    const int type = lua_rawget(lua, -2);
    if (type == LUA_TNIL) {
        refuse_name(lua, kind);
    }
    return type == LUA_TNUMBER ? &node_fields[lua_tointeger(lua, -1)] : NULL;
}

static int get(lua_State *lua)
{
    const tree_node node = handle_check(lua, FIELD_OWNER);
    if (lua_type(lua, FIELD_NAME) == LUA_TNUMBER) {
        const size_t index = (size_t)lua_tointeger(lua, FIELD_NAME) - 1;
        handle_push(lua, node_child(node, index), FIELD_OWNER);
        return 1;
    }
    const node_field *field = find_member(lua, node.kind);
    if (field) {
        field->get(lua, (field_of){node, field->which});
    }
    return 1;
}

static int set(lua_State *lua)
{
    const tree_node node = handle_check(lua, FIELD_OWNER);
    if (lua_type(lua, FIELD_NAME) == LUA_TNUMBER && node.kind != NODE_NOTE) {
        return node_edit_replace(lua, node);
    }
    const node_field *field = find_member(lua, node.kind);
    if (!field || !field->set) {
        value_fail(lua, "a %s's '%s' cannot be set", node_kind_name(node.kind),
                   lua_tostring(lua, FIELD_NAME));
    }
    value_check(lua, field->set(lua, (field_of){node, field->which}), NULL);
    return 0;
}

static int count(lua_State *lua)
{
    lua_pushinteger(lua, (lua_Integer)node_count(handle_check(lua, 1)));
    return 1;
}

static int describe(lua_State *lua)
{
    const node_handle *handle = handle_test(lua, 1);
    if (handle && !handle_is_live(lua, 1)) {
        lua_pushfstring(lua, "erased %s", node_kind_name(handle->node.kind));
        return 1;
    }
    const tree_node node = handle_check(lua, 1);
    const size_t children = node_count(node);
    char name[SMUCK_PITCH_NAME_SIZE] = "rest";
    if (node.kind != NODE_NOTE) {
        lua_pushfstring(lua, "%s of %I %s%s", node_kind_name(node.kind), (lua_Integer)children,
                        node_kind_name(node.kind + 1), children == 1 ? "" : "s");
        return 1;
    }
    if (!smuck_note_is_rest(node.note)) {
        smuck_spelling_name(smuck_note_spelling(node.note), name);
    }
    lua_pushfstring(lua, "%s at %s for %s", name,
                    decimal_rounded(smuck_beat_to_double(smuck_note_position(node.note)), 6).text,
                    decimal_rounded(smuck_beat_to_double(smuck_note_length(node.note)), 6).text);
    return 1;
}

static void push_members(lua_State *lua, node_kind kind)
{
    lua_newtable(lua);
    if (kind <= NODE_PART) {
        transform_methods_add(lua);
    }
    for (size_t list = 0; list < COUNT_OF(method_lists); list++) {
        for (lua_Integer i = 0; method_lists[list][i].name; i++) {
            if (method_lists[list][i].kinds & 1U << kind) {
                lua_pushinteger(lua, (lua_Integer)list);
                lua_pushinteger(lua, i);
                lua_pushinteger(lua, method_lists[list][i].which);
                lua_pushcclosure(lua, call_method, METHOD_WHICH);
                lua_setfield(lua, -2, method_lists[list][i].name);
            }
        }
    }
    for (lua_Integer i = 0; node_fields[i].name; i++) {
        if (node_fields[i].kinds & 1U << kind) {
            lua_pushinteger(lua, i);
            lua_setfield(lua, -2, node_fields[i].name);
        }
    }
}

void members_open(lua_State *lua)
{
    static const luaL_Reg metamethods[] = {
        {"__index", get}, {"__newindex", set}, {"__len", count}, {"__tostring", describe}, {0},
    };
    handle_open(lua, metamethods);
    for (node_kind kind = NODE_SCORE; kind < NODE_KIND_COUNT; kind++) {
        push_members(lua, kind);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, &member_keys[kind]);
    }
}
