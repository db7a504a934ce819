#include "piece_functions.h"

#include "company.h"
#include "loading.h"
#include "playhead.h"
#include "waiting.h"

static const roster *check_roster(lua_State *lua)
{
    shred_current(lua);
    const roster *list = company_roster(runtime_of(lua));
    if (!list) {
        value_fail(lua, "the session is closing");
    }
    return list;
}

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
    load_order *loading = (load_order *)base;
    const roster *list = check_roster(lua);
    load_order_share_score(lua, loading, loading->piece, 2);
    piece *loaded = loading->piece;
    loading->piece = NULL;
    if (!loaded->head) {
        /* Scripts that add each other for ever let no time pass. */
        ((script *)loaded)->first_effort = shred_pass_effort(shred_current(lua));
    }
    smuck_error error;
    const uint64_t id =
        list->add(list->context, loaded, loading->source ? loading->source : "<score>",
                  lua_tostring(lua, 1), &error);
    value_check(lua, id ? SMUCK_OK : error.status, &error);
    lua_pushinteger(lua, (lua_Integer)id);
    return 1;
}

static int load(lua_State *lua)
{
    static const job_kind kind = {load_order_work, deliver, load_order_clear};
    if (shred_current(lua)->script->is_ending) {
        value_fail(lua, "a script that is being removed cannot add another");
    }
    lua_settop(lua, 3);
    load_order_take_source(lua, load_order_new(lua, &kind, sizeof(load_order), 3), 2);
    return job_send(lua);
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

static int control_piece(lua_State *lua)
{
    const roster *list = check_roster(lua);
    const roster_order what = (roster_order)lua_tointeger(lua, lua_upvalueindex(1));
    shred *self = shred_current(lua);
    smuck_error error;
    value_check(lua, list->order(list->context, what, check_target(lua), &error), &error);
    if (!self->exit_reason && self->script->is_suspended && shred_can_park(self, lua)) {
        return shred_wait_until(lua, self, self->time);
    }
    return 0;
}

static int find(lua_State *lua)
{
    const roster *list = check_roster(lua);
    smuck_error error;
    const piece *found = list->find(list->context, check_target(lua), &error);
    if (found && found->head) {
        playhead_push_listed(lua, 1);
    } else {
        lua_pushboolean(lua, found != NULL);
    }
    return 1;
}

void open_piece_functions(lua_State *lua)
{
    static const char *const names[] = {
        [ROSTER_REMOVE] = "remove", [ROSTER_SUSPEND] = "suspend", [ROSTER_RESUME] = "resume"};
    luaL_setfuncs(lua, (const luaL_Reg[]){{"add", add}, {"replace", replace}, {"find", find}, {0}},
                  0);
    for (size_t what = 0; what < COUNT_OF(names); what++) {
        lua_pushinteger(lua, (lua_Integer)what);
        lua_pushcclosure(lua, control_piece, 1);
        lua_setfield(lua, -2, names[what]);
    }
}
