#include "paths.h"

#include <player/trial.h>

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
    char *text =
        head ? piece_get(owner.piece, path, &error) : smuck_desk_get_text(owner.desk, path, &error);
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

const char *paths_lone_number(lua_State *lua, double *number)
{
    const int top = lua_gettop(lua);
    const bool is_lone = lua_rawlen(lua, LIST) == 2 && lua_rawgeti(lua, LIST, 2) == LUA_TNUMBER;
    *number = lua_tonumber(lua, -1);
    lua_rawgeti(lua, LIST, 1);
    const char *path = is_lone ? lua_tostring(lua, -1) : NULL;
    lua_settop(lua, top);
    return path;
}

/** Pushes the path at `index` in the list, its value, and that as text. False past the end. */
static bool push_setting(lua_State *lua, lua_Integer index, const char **path, const char **text)
{
    if (lua_rawgeti(lua, LIST, index) == LUA_TNIL) {
        lua_pop(lua, 1);
        return false;
    }
    *path = lua_tostring(lua, -1);
    lua_rawgeti(lua, LIST, index + 1);
    *text = json_push_setting(lua, -1);
    return true;
}

bool paths_add_changes(lua_State *lua, smuck_changes *changes)
{
    bool is_slow = false;
    const char *path = NULL;
    const char *text = NULL;
    for (int pass = 0; pass < 2; pass++) {
        for (lua_Integer i = 1; push_setting(lua, i, &path, &text); i += 2) {
            if (path_is_instrument(path, &(part_value){0}) == (pass == 0)) {
                value_check(lua, smuck_changes_set(changes, path, text), NULL);
                is_slow = is_slow || change_is_slow(path, text);
            }
            lua_pop(lua, 3);
        }
    }
    return is_slow;
}

int paths_set_on_desk(lua_State *lua, smuck_desk *desk)
{
    smuck_error error;
    double number = 0;
    const char *path = paths_lone_number(lua, &number);
    const char *text = NULL;
    if (path) {
        value_check(lua, smuck_desk_set(desk, path, number, &error), &error);
        return value_give_self(lua);
    }
    /* The texts are made first, since an error in Lua would leave the trial behind. */
    lua_Integer end = 1;
    for (; push_setting(lua, end, &path, &text); end += 2) {
        lua_rawseti(lua, LIST, end + 1);
        lua_pop(lua, 2);
    }
    const bool has_several = end > 3;
    path_trial *trial = has_several ? value_need(lua, path_trial_new(NULL, desk)) : NULL;
    smuck_status status = SMUCK_OK;
    for (int for_real = !has_several; for_real < 2; for_real++) {
        for (lua_Integer i = 1; !status && i < end; i += 2) {
            lua_rawgeti(lua, LIST, i);
            lua_rawgeti(lua, LIST, i + 1);
            path = lua_tostring(lua, -2);
            text = lua_tostring(lua, -1);
            status = for_real ? smuck_desk_set_text(desk, path, text, &error)
                              : path_trial_set(trial, path, text, &error);
            lua_pop(lua, 2);
        }
        g_clear_pointer(&trial, path_trial_free);
    }
    value_check(lua, status, &error);
    return value_give_self(lua);
}
