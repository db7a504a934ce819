/* The functions by which scripts add, remove and reach other pieces. */
#include "globals.h"
#include "loading.h"
#include "playhead.h"
#include "waiting.h"

#include <session/commands.h>

static const char *check_target(lua_State *lua)
{
    if (lua_type(lua, 1) != LUA_TSTRING && !lua_isinteger(lua, 1)) {
        value_refuse(lua, 1, "the piece", "an id or a name");
    }
    return value_text(lua, 1, "the piece");
}

/** The arguments are what it replaces or nil, what it was loaded from, and its options. */
static int deliver(lua_State *lua, job *base)
{
    load_job *loading = (load_job *)base;
    smuck_error error;
    piece_label label;
    value_check(lua, piece_label_of(loading->options, &label, &error), &error);
    label.parent = ((const list_entry *)shred_current(lua)->script->piece.owner)->id;
    piece *loaded = load_job_take_piece(lua, loading, 2);
    if (!loaded->head) {
        /* Scripts that add each other for ever let no time pass. */
        ((script *)loaded)->first_effort = shred_pass_effort(shred_current(lua));
    }
    const uint64_t id =
        session_add_loaded(loading->session, loaded, &label, lua_tostring(lua, 1), NULL, &error);
    value_check(lua, id ? SMUCK_OK : error.status, &error);
    lua_pushinteger(lua, (lua_Integer)id);
    return 1;
}

static int load(lua_State *lua)
{
    static const job_kind kind = {load_job_work, deliver, load_job_clear};
    if (shred_current(lua)->script->is_ending) {
        value_fail(lua, "a script that is being removed cannot add another");
    }
    return load_job_send(lua, &kind, 2);
}

static int add(lua_State *lua)
{
    lua_pushnil(lua);
    lua_insert(lua, 1);
    return load(lua);
}

static int replace(lua_State *lua)
{
    check_target(lua);
    return load(lua);
}

static int control_pieces(lua_State *lua, entry_action *action)
{
    shred *self = shred_current(lua);
    const piece_list *list = self->script->piece.session->pieces;
    const char *target = check_target(lua);
    id_list ids = {0};
    smuck_error error;
    const smuck_status status = piece_list_select(list, target, &ids, &error);
    piece_list_act(list, &ids, action);
    ARRAY_FREE(ids);
    value_check(lua, status, &error);
    if (!self->exit_reason && self->script->is_suspended && shred_can_park(self, lua)) {
        return shred_wait_until(lua, self, self->time);
    }
    return 0;
}

static int remove_pieces(lua_State *lua)
{
    return control_pieces(lua, entry_remove);
}

static int suspend(lua_State *lua)
{
    return control_pieces(lua, entry_suspend);
}

static int resume(lua_State *lua)
{
    return control_pieces(lua, entry_resume);
}

static int find(lua_State *lua)
{
    const piece *found = playhead_find_listed(lua, check_target(lua), NULL);
    if (found && found->head) {
        playhead_push_listed(lua, 1);
    } else {
        lua_pushboolean(lua, found != NULL);
    }
    return 1;
}

void open_piece_functions(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"add", add},
        {"replace", replace},
        {"remove", remove_pieces},
        {"suspend", suspend},
        {"resume", resume},
        {"find", find},
        {0},
    };
    luaL_setfuncs(lua, functions, 0);
}
