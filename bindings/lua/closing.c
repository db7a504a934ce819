#include "closing.h"

#include "interpreter.h"

/* Before 5.4.6, each coroutine that is closed starts Lua's count of nested C calls afresh. */
#if LUA_VERSION_RELEASE_NUM < 50406
enum { LUA_COUNTS_CLOSING = false };
#define lua_closethread(thread, from) lua_resetthread(thread)
#else
enum { LUA_COUNTS_CLOSING = true };
#endif

/** In bytes. A count of closings would not do, for each may be 200 C calls inside the last. */
enum { MAX_CLOSING_STACK = 1 << 20 };

int close_coroutine(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTHREAD);
    lua_State *thread = lua_tothread(lua, 1);
    if (lua_status(thread) == LUA_OK && lua_getstack(thread, 0, &(lua_Debug){0})) {
        return luaL_error(lua, "cannot close a %s coroutine", thread == lua ? "running" : "normal");
    }
    interpreter *host = interpreter_of(lua);
    const uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    const uintptr_t outermost = host->outermost_closing;
    if (outermost > here + MAX_CLOSING_STACK) {
        lua_pushboolean(lua, false);
        lua_pushliteral(lua, "C stack overflow");
        return 2;
    }
    host->outermost_closing = outermost ? outermost : here;
    const bool has_failed = lua_closethread(thread, lua) != LUA_OK;
    host->outermost_closing = outermost;
    lua_pushboolean(lua, !has_failed);
    lua_xmove(thread, lua, has_failed);
    return 1 + has_failed;
}

void open_closing(lua_State *lua)
{
    if (!LUA_COUNTS_CLOSING) {
        lua_getglobal(lua, "coroutine");
        lua_pushcfunction(lua, close_coroutine);
        lua_setfield(lua, -2, "close");
        lua_pop(lua, 1);
    }
}
