/* Lua values as the texts that key paths take and give: tables are JSON. */
#include "paths.h"

#include <support/decimal.h>

#include <jansson.h>

#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 100, MAX_BYTES = 1 << 20 };

/** The text is a list of pieces on the stack, since a luaL_Buffer cannot share it with a walk. */
typedef struct {
    int pieces;
    lua_Integer count;
    size_t size;
} json_text;

static void put(lua_State *lua, json_text *text, const char *more)
{
    if ((text->size += strlen(more)) > MAX_BYTES) {
        value_fail(lua, "the table is too large");
    }
    lua_pushstring(lua, more);
    lua_rawseti(lua, text->pieces, ++text->count);
}

static int push_text(lua_State *lua)
{
    lua_pushstring(lua, lua_touserdata(lua, 1));
    return 1;
}

/** Pushes what `push` makes of `owned`, which is released even if that raises an error. */
static void push_owned(lua_State *lua, lua_CFunction push, void *owned, void (*release)(void *))
{
    lua_pushcfunction(lua, push);
    lua_pushlightuserdata(lua, owned);
    const int status = lua_pcall(lua, 1, 1, 0);
    release(owned);
    if (status != LUA_OK) {
        lua_error(lua);
    }
}

static void put_string(lua_State *lua, json_text *text, const char *string)
{
    json_t *value = json_string(string);
    char *quoted = json_dumps(value, JSON_ENCODE_ANY);
    json_decref(value);
    if (!quoted) {
        value_fail(lua, "a text in the table is not UTF-8");
    }
    push_owned(lua, push_text, quoted, free);
    put(lua, text, lua_tostring(lua, -1));
    lua_pop(lua, 1);
}

static void put_value(lua_State *lua, json_text *text, int index, int depth);

static void put_table(lua_State *lua, json_text *text, int table, int depth)
{
    if (depth > MAX_DEPTH) {
        value_fail(lua, "the table is too deep, or holds itself");
    }
    luaL_checkstack(lua, LUA_MINSTACK, NULL);
    const lua_Integer count = value_push_keys(lua, table);
    const int keys = lua_gettop(lua);
    const bool is_list = count > 0 && count == (lua_Integer)lua_rawlen(lua, table);
    put(lua, text, is_list ? "[" : "{");
    for (lua_Integer i = 1; i <= count; i++) {
        put(lua, text, i > 1 ? "," : "");
        value_push_entry(lua, table, keys, i);
        if (!is_list) {
            put_string(lua, text, value_text(lua, keys + 1, "a key"));
            put(lua, text, ":");
        }
        put_value(lua, text, keys + 2, depth + 1);
        lua_settop(lua, keys);
    }
    put(lua, text, is_list ? "]" : "}");
    lua_pop(lua, 1);
}

static void put_value(lua_State *lua, json_text *text, int index, int depth)
{
    const int type = lua_type(lua, index);
    if (type == LUA_TTABLE) {
        put_table(lua, text, index, depth);
    } else if (type == LUA_TSTRING) {
        put_string(lua, text, value_text(lua, index, "a value"));
    } else if (type == LUA_TNUMBER && isfinite(lua_tonumber(lua, index))) {
        put(lua, text, decimal_exact(lua_tonumber(lua, index)).text);
    } else if (type == LUA_TBOOLEAN) {
        put(lua, text, lua_toboolean(lua, index) ? "true" : "false");
    } else if (type == LUA_TNIL) {
        put(lua, text, "null");
    } else {
        value_refuse(lua, index, "a value", "a finite number, a text, a boolean or a table");
    }
}

const char *json_push_setting(lua_State *lua, int index)
{
    index = lua_absindex(lua, index);
    if (lua_type(lua, index) == LUA_TSTRING) {
        lua_pushvalue(lua, index);
        return value_text(lua, -1, "a value");
    }
    lua_newtable(lua);
    json_text text = {lua_gettop(lua)};
    put_value(lua, &text, index, 0);
    luaL_Buffer whole;
    luaL_buffinit(lua, &whole);
    for (lua_Integer i = 1; i <= text.count; i++) {
        lua_rawgeti(lua, text.pieces, i);
        luaL_addvalue(&whole);
    }
    luaL_pushresult(&whole);
    lua_remove(lua, text.pieces);
    return lua_tostring(lua, -1);
}

static void push_value(lua_State *lua, json_t *value)
{
    luaL_checkstack(lua, 3, NULL);
    if (json_is_object(value)) {
        lua_newtable(lua);
        for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
            push_value(lua, json_object_iter_value(at));
            lua_setfield(lua, -2, json_object_iter_key(at));
        }
    } else if (json_is_array(value)) {
        lua_newtable(lua);
        for (size_t i = 0; i < json_array_size(value); i++) {
            push_value(lua, json_array_get(value, i));
            lua_rawseti(lua, -2, (lua_Integer)i + 1);
        }
    } else if (json_is_number(value)) {
        value_push_number(lua, json_number_value(value));
    } else if (json_is_boolean(value)) {
        lua_pushboolean(lua, json_is_true(value));
    } else {
        lua_pushstring(lua, json_string_value(value));
    }
}

static int push_json(lua_State *lua)
{
    push_value(lua, lua_touserdata(lua, 1));
    return 1;
}

static void release_json(void *value)
{
    json_decref(value);
}

void json_push_parsed(lua_State *lua, char *text)
{
    json_t *value = json_loads(text, JSON_DECODE_ANY, NULL);
    if (value) {
        free(text);
        push_owned(lua, push_json, value, release_json);
    } else {
        push_owned(lua, push_text, text, free);
    }
}
