#include "paths.h"

#include "json.h"
#include "playing/recasting.h"

enum { LIST = 2 };

static void push_one(lua_State *lua, path_owner owner, const char *path)
{
    smuck_playhead *head = owner.piece ? owner.piece->head : NULL;
    double number = 0;
    if (!(head ? smuck_playhead_get(head, path, &number, NULL)
               : smuck_desk_get(owner.desk, path, &number, NULL))) {
        value_push_number(lua, number);
        return;
    }
    smuck_error error;
    char *text = head ? smuck_playhead_get_text(head, path, &error)
                      : smuck_desk_get_text(owner.desk, path, &error);
    value_check(lua, text ? SMUCK_OK : error.status, &error);
    json_push_parsed(lua, text);
}

int paths_get(lua_State *lua, path_owner owner)
{
    const int count = MAX(lua_gettop(lua) - 1, 1);
    for (int i = 2; i <= count + 1; i++) {
        push_one(lua, owner, value_text(lua, i, "the path"));
        lua_replace(lua, i);
    }
    return count;
}

lua_Integer paths_gather(lua_State *lua)
{
    if (!lua_istable(lua, 2)) {
        value_text(lua, 2, "the path");
        luaL_checkany(lua, 3);
        lua_settop(lua, 3);
        value_pack(lua, 2);
        return 1;
    }
    lua_settop(lua, 2);
    const lua_Integer count = value_push_keys(lua, 2);
    lua_newtable(lua);
    for (lua_Integer i = 1; i <= count; i++) {
        lua_rawgeti(lua, 3, i);
        lua_pushvalue(lua, -1);
        lua_rawget(lua, 2);
        lua_rawseti(lua, 4, 2 * i);
        value_text(lua, -1, "a path");
        lua_rawseti(lua, 4, 2 * i - 1);
    }
    lua_replace(lua, LIST);
    lua_settop(lua, LIST);
    return count;
}

static void set_one(lua_State *lua, path_owner owner, const char *path, int index)
{
    smuck_error error;
    if (lua_type(lua, index) == LUA_TNUMBER) {
        const double number = lua_tonumber(lua, index);
        value_check(lua,
                    owner.piece ? smuck_playhead_set(owner.piece->head, path, number, &error)
                                : smuck_desk_set(owner.desk, path, number, &error),
                    &error);
        return;
    }
    const char *text = json_push_setting(lua, index);
    value_check(lua,
                owner.piece ? owner.piece->kind->set(owner.piece, path, text, &error)
                            : smuck_desk_set_text(owner.desk, path, text, &error),
                &error);
    lua_pop(lua, 1);
}

int paths_set(lua_State *lua, path_owner owner)
{
    for (lua_Integer i = 1; lua_rawgeti(lua, LIST, i) != LUA_TNIL; i += 2) {
        const char *path = lua_tostring(lua, -1);
        lua_rawgeti(lua, LIST, i + 1);
        if (!owner.piece || !is_instrument_path(path)) {
            set_one(lua, owner, path, lua_gettop(lua));
        }
        lua_pop(lua, 2);
    }
    return value_give_self(lua);
}
