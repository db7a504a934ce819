#include "paths.h"

#include <player/trial.h>

static void push_one(lua_State *lua, piece *playing, smuck_desk *desk, const char *path)
{
    smuck_playhead *head = playing ? playing->head : NULL;
    double number = 0;
    if (!(head ? smuck_playhead_get(head, path, &number, NULL)
               : smuck_desk_get(desk, path, &number, NULL))) {
        value_push_number(lua, number);
        return;
    }
    smuck_error error;
    char *text = head ? piece_get(playing, path, &error) : smuck_desk_get_text(desk, path, &error);
    value_check(lua, text ? SMUCK_OK : error.status, &error);
    json_push_parsed(lua, text);
}

int paths_get(lua_State *lua, piece *playing, smuck_desk *desk)
{
    const int count = MAX(lua_gettop(lua) - 1, 1);
    for (int i = 2; i <= count + 1; i++) {
        push_one(lua, playing, desk, value_text(lua, i, "the path"));
        lua_replace(lua, i);
    }
    return count;
}

int paths_gather(lua_State *lua)
{
    if (!lua_istable(lua, 2)) {
        value_text(lua, 2, "the path");
        luaL_checkany(lua, 3);
        lua_settop(lua, 3);
        return 1;
    }
    lua_settop(lua, 2);
    const int count = (int)value_push_keys(lua, 2);
    luaL_checkstack(lua, 2 * count + LUA_MINSTACK, "too many paths");
    for (int i = 1; i <= count; i++) {
        value_push_entry(lua, 2, 3, i);
        value_text(lua, -2, "a path");
    }
    lua_remove(lua, 3);
    lua_remove(lua, 2);
    return count;
}

bool paths_is_lone_number(lua_State *lua)
{
    return lua_gettop(lua) == 3 && lua_type(lua, 3) == LUA_TNUMBER;
}

bool paths_add_changes(lua_State *lua, int count, smuck_changes *changes)
{
    bool is_slow = false;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 2; i <= 2 * count; i += 2) {
            const char *path = lua_tostring(lua, i);
            const char *text = json_push_setting(lua, i + 1);
            lua_replace(lua, i + 1);
            if (path_is_instrument(path, &(part_value){0}) == (pass == 0)) {
                smuck_changes_set(changes, path, text);
                is_slow = is_slow || change_is_slow(path, text);
            }
        }
    }
    return is_slow;
}

int paths_set_on_desk(lua_State *lua, smuck_desk *desk)
{
    smuck_error error;
    if (paths_is_lone_number(lua)) {
        value_check(lua, smuck_desk_set(desk, lua_tostring(lua, 2), lua_tonumber(lua, 3), &error),
                    &error);
        return value_give_self(lua);
    }
    /* The texts are made first, since an error in Lua would leave the trial behind. */
    const int top = lua_gettop(lua);
    for (int i = 3; i <= top; i += 2) {
        json_push_setting(lua, i);
        lua_replace(lua, i);
    }
    path_trial *trial = top > 3 ? value_need(lua, path_trial_new(NULL, desk)) : NULL;
    smuck_status status = SMUCK_OK;
    for (int i = 2; trial && !status && i < top; i += 2) {
        status = path_trial_set(trial, lua_tostring(lua, i), lua_tostring(lua, i + 1), &error);
    }
    g_clear_pointer(&trial, path_trial_free);
    for (int i = 2; !status && i < top; i += 2) {
        status = smuck_desk_set_text(desk, lua_tostring(lua, i), lua_tostring(lua, i + 1), &error);
    }
    value_check(lua, status, &error);
    return value_give_self(lua);
}
