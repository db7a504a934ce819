/* Lua's standard functions, as shreds have them. Each replacement has the original as its upvalue.
 */
#include "budget.h"
#include "collector.h"
#include "globals.h"
#include "shred.h"

static int give_all(lua_State *lua, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    return lua_gettop(lua);
}

static int call_original(lua_State *lua)
{
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_callk(lua, lua_gettop(lua) - 1, LUA_MULTRET, 0, give_all);
    return lua_gettop(lua);
}

static int exit_shred(lua_State *lua)
{
    shred *self = shred_current(lua);
    const bool is_failure =
        lua_isboolean(lua, 1) ? !lua_toboolean(lua, 1) : luaL_optinteger(lua, 1, 0) != 0;
    self->exit_reason = SHRED_EXIT_STOPPED;
    self->call.can_retry = false;
    if (is_failure) {
        shred_fail(self, lua, "the shred exited with a failure");
    }
    return shred_unwind(lua);
}

/** Lua runs the handler of an error from a hook with hooks turned off. */
static int handle_unless_ended(lua_State *lua)
{
    const shred *self = runtime_of(lua)->current;
    return self && !self->exit_reason ? call_original(lua) : 1;
}

static int guarded_xpcall(lua_State *lua)
{
    luaL_checktype(lua, 2, LUA_TFUNCTION);
    lua_pushvalue(lua, 2);
    lua_pushcclosure(lua, handle_unless_ended, 1);
    lua_replace(lua, 2);
    return call_original(lua);
}

/** Lua runs finalizers with hooks turned off, in whichever shred happens to be running. */
static int guarded_setmetatable(lua_State *lua)
{
    lua_settop(lua, 2);
    luaL_checktype(lua, 1, LUA_TTABLE);
    luaL_argexpected(lua, lua_isnil(lua, 2) || lua_istable(lua, 2), 2, "nil or table");
    lua_pushliteral(lua, "__gc");
    if (lua_istable(lua, 2) && lua_rawget(lua, 2) != LUA_TNIL) {
        value_fail(lua, "shreds cannot use __gc; use on_exit or __close");
    }
    lua_settop(lua, 2);
    return call_original(lua);
}

static int guarded_collectgarbage(lua_State *lua)
{
    lua_runtime *runtime = runtime_of(lua);
    const char *asked = luaL_optstring(lua, 1, "collect");
    if (strcmp(asked, "count") == 0) {
        lua_pushnumber(lua, (double)runtime->interpreter.heap.bytes / 1024);
        return 1;
    }
    if (runtime->is_real_time) {
        collector_request(runtime);
    } else {
        lua_gc(runtime->interpreter.state, LUA_GCCOLLECT);
    }
    return 0;
}

static int next_in_order(lua_State *lua)
{
    enum { TABLE = 1, KEYS, PLACE };
    lua_Integer place = lua_tointeger(lua, lua_upvalueindex(PLACE));
    do {
        lua_settop(lua, 0);
        if (lua_rawgeti(lua, lua_upvalueindex(KEYS), ++place) == LUA_TNIL) {
            return 1;
        }
        lua_pushvalue(lua, 1);
    } while (lua_rawget(lua, lua_upvalueindex(TABLE)) == LUA_TNIL);
    lua_pushinteger(lua, place);
    lua_replace(lua, lua_upvalueindex(PLACE));
    return 2;
}

/** Lua's own order changes from one run to the next. */
static int ordered_pairs(lua_State *lua)
{
    if (luaL_getmetafield(lua, 1, "__pairs") != LUA_TNIL) {
        return call_original(lua);
    }
    luaL_checktype(lua, 1, LUA_TTABLE);
    lua_settop(lua, 1);
    value_push_keys(lua, 1);
    lua_pushinteger(lua, 0);
    lua_pushcclosure(lua, next_in_order, 3);
    return 1;
}

/*
 * Coroutines. A shred that waits or ends inside one must yield all the way out to the scheduler,
 * and be let back in afterwards.
 */

typedef enum { RESUMED_PLAINLY, RESUMED_BY_WRAPPER } resume_style;

static void switch_to(shred *self, lua_State *thread)
{
    self->innermost = self->script->runtime->interpreter.heap.watched = thread;
}

static int give_failure(lua_State *lua, resume_style style)
{
    if (style == RESUMED_BY_WRAPPER) {
        return lua_error(lua);
    }
    lua_pushboolean(lua, false);
    lua_insert(lua, -2);
    return 2;
}

/** The coroutine is the first argument. Its `__close` methods run in it, as part of the shred. */
static int close_inner(lua_State *lua, shred *self)
{
    lua_State *inner = lua_tothread(lua, 1);
    *thread_is_taken(inner) = true;
    switch_to(self, inner);
    const int results = close_coroutine(lua);
    switch_to(self, lua);
    *thread_is_taken(inner) = false;
    return results;
}

/** The coroutine is the first argument, and has been given the rest. */
static int resume_inner(lua_State *lua, int reason, lua_KContext style)
{
    shred *self = shred_current(lua);
    lua_State *inner = lua_tothread(lua, 1);
    const int count = reason == LUA_YIELD ? 0 : lua_gettop(lua) - 1;
    const bool can_yield = lua_isyieldable(lua);
    lua_xmove(lua, inner, count);
    *thread_is_taken(inner) = true;
    self->unyielding += !can_yield;
    switch_to(self, inner);
    int results = 0;
    const int status = lua_resume(inner, lua, count, &results);
    switch_to(self, lua);
    self->unyielding -= !can_yield;
    if (self->exit_reason) {
        return shred_unwind(lua);
    }
    if (self->is_parked) {
        return lua_yieldk(lua, 0, style, resume_inner);
    }
    *thread_is_taken(inner) = false;
    if (status != LUA_OK && status != LUA_YIELD) {
        /* If there was no C stack left to resume it, it has not failed, and stays as it was. */
        if (style == RESUMED_BY_WRAPPER && lua_status(inner) == status) {
            close_inner(lua, self);
        } else {
            lua_xmove(inner, lua, 1);
        }
        return self->exit_reason ? shred_unwind(lua) : give_failure(lua, (resume_style)style);
    }
    luaL_checkstack(lua, results + 1, "too many results to resume");
    lua_pushboolean(lua, true);
    lua_xmove(inner, lua, results);
    return results + (style == RESUMED_PLAINLY);
}

static int resume_as(lua_State *lua, resume_style style)
{
    luaL_checktype(lua, 1, LUA_TTHREAD);
    lua_State *inner = lua_tothread(lua, 1);
    const int status = lua_status(inner);
    const bool is_dead = status == LUA_OK ? lua_gettop(inner) == 0 : status != LUA_YIELD;
    const char *obstacle = *thread_is_taken(inner) ? "cannot resume non-suspended coroutine"
                           : is_dead               ? "cannot resume dead coroutine"
                           : !lua_checkstack(inner, lua_gettop(lua))
                               ? "too many arguments to resume"
                               : NULL;
    if (obstacle) {
        lua_pushstring(lua, obstacle);
        return give_failure(lua, style);
    }
    return resume_inner(lua, LUA_OK, style);
}

static int guarded_resume(lua_State *lua)
{
    return resume_as(lua, RESUMED_PLAINLY);
}

static int call_wrapped(lua_State *lua)
{
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    return resume_as(lua, RESUMED_BY_WRAPPER);
}

static int guarded_wrap(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TFUNCTION);
    lua_State *inner = lua_newthread(lua);
    lua_pushvalue(lua, 1);
    lua_xmove(lua, inner, 1);
    lua_pushcclosure(lua, call_wrapped, 1);
    return 1;
}

static int guarded_close(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTHREAD);
    if (*thread_is_taken(lua_tothread(lua, 1))) {
        value_fail(lua, "cannot close a running coroutine");
    }
    shred *self = shred_current(lua);
    const int results = close_inner(lua, self);
    return self->exit_reason ? shred_unwind(lua) : results;
}

/** Scripts get a copy of the files' metatable, so that they cannot give files another `__gc`. */
static void guard_files(lua_State *lua)
{
    luaL_getmetatable(lua, LUA_FILEHANDLE);
    lua_newtable(lua);
    for (lua_pushnil(lua); lua_next(lua, -3);) {
        lua_setfield(lua, -3, lua_tostring(lua, -2));
    }
    lua_setfield(lua, -2, "__metatable");
    lua_pop(lua, 1);
}

void open_guards(lua_State *lua)
{
    static const struct {
        const char *library;
        const char *name;
        lua_CFunction replacement;
    } guards[] = {
        {"os", "exit", exit_shred},
        {"_G", "xpcall", guarded_xpcall},
        {"_G", "setmetatable", guarded_setmetatable},
        {"_G", "collectgarbage", guarded_collectgarbage},
        {"_G", "pairs", ordered_pairs},
        {"coroutine", "resume", guarded_resume},
        {"coroutine", "wrap", guarded_wrap},
        {"coroutine", "close", guarded_close},
        {"debug", "sethook"},
        {"debug", "setmetatable"},
    };
    for (size_t i = 0; i < COUNT_OF(guards); i++) {
        lua_getglobal(lua, guards[i].library);
        if (guards[i].replacement) {
            lua_getfield(lua, -1, guards[i].name);
            lua_pushcclosure(lua, guards[i].replacement, 1);
        } else {
            lua_pushnil(lua);
        }
        lua_setfield(lua, -2, guards[i].name);
        lua_pop(lua, 1);
    }
    guard_files(lua);
}
