#include "interpreter.h"

#include "source_files.h"

#include <lualib.h>

#include <ctype.h>
#include <string.h>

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

static int open_libraries(lua_State *lua)
{
    luaL_openlibs(lua);
    if (!LUA_COUNTS_CLOSING) {
        /* Lua's own `coroutine.close` could overflow the C stack. */
        lua_getglobal(lua, "coroutine");
        lua_pushcfunction(lua, close_coroutine);
        lua_setfield(lua, -2, "close");
        lua_pop(lua, 1);
    }
    source_files_open(lua);
    interpreter_seed(lua, 0);
    lua_call(lua, 0, 0);
    return 0;
}

smuck_status interpreter_open(interpreter *self, lua_CFunction open, smuck_error *error)
{
#if LUA_VERSION_NUM >= 505
    self->state = lua_newstate(heap_allocate, &self->heap, 0);
#else
    self->state = lua_newstate(heap_allocate, &self->heap);
#endif
    if (self->state) {
        memset(lua_getextraspace(self->state), 0, LUA_EXTRASPACE);
        lua_pushcfunction(self->state, open_libraries);
        lua_pushcfunction(self->state, open);
        if (lua_pcall(self->state, 1, 0, 0) != LUA_OK) {
            interpreter_close(self);
        }
    }
    return smuck_check(error, self->state ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

void interpreter_close(interpreter *self)
{
    if (self->state) {
        lua_close(self->state);
        self->state = NULL;
    }
}

void interpreter_seed(lua_State *lua, lua_Integer seed)
{
    interpreter_of(lua)->seed = (uint64_t)seed;
    luaL_requiref(lua, LUA_MATHLIBNAME, luaopen_math, false);
    lua_getfield(lua, -1, "randomseed");
    lua_pushinteger(lua, seed);
    lua_call(lua, 1, 0);
    lua_pop(lua, 1);
}

void interpreter_set_external(lua_State *lua, external_bytes *external, size_t bytes)
{
    const size_t kilobytes = bytes > external->bytes ? (bytes - external->bytes) / 1024 : 0;
    heap_set_external(&interpreter_of(lua)->heap, external, bytes);
    if (kilobytes > 0 && lua_gc(lua, LUA_GCISRUNNING) == 1) {
        interpreter_step_collector(lua, kilobytes);
    }
}

bool interpreter_step_collector(lua_State *lua, size_t kilobytes)
{
#if LUA_VERSION_NUM >= 505
    return lua_gc(lua, LUA_GCSTEP, kilobytes * 1024);
#else
    return lua_gc(lua, LUA_GCSTEP, kilobytes < INT_MAX ? (int)kilobytes : INT_MAX);
#endif
}

/** Whether `message` starts as "NAME:LINE: ". */
static bool names_a_line(const char *message)
{
    const char *end = strstr(message, ": ");
    const char *digits = end;
    while (digits && digits > message && isdigit((unsigned char)digits[-1])) {
        digits--;
    }
    return digits != end && digits > message && digits[-1] == ':';
}

void interpreter_explain(lua_State *thread, const char *message, smuck_error *error)
{
    lua_Debug frame;
    for (int level = 0; !names_a_line(message) && lua_getstack(thread, level, &frame); level++) {
        lua_getinfo(thread, "Sl", &frame);
        if (frame.currentline > 0) {
            smuck_fail(error, SMUCK_ERROR_INPUT, "%s:%d: %s", frame.short_src, frame.currentline,
                       message);
            return;
        }
    }
    smuck_fail(error, SMUCK_ERROR_INPUT, "%s", message);
}

const char *interpreter_error_text(lua_State *thread)
{
    return lua_type(thread, -1) == LUA_TSTRING ? lua_tostring(thread, -1)
                                               : "an error was raised with no message";
}
