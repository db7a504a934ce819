#include "errand.h"

#include "interpreter.h"
#include "values.h"

#include <support/monotonic.h>

#include <glib.h>

#include <stdlib.h>

static const char type_name[] = "errand";

void errand_release(errand *self)
{
    if (self && --self->owners == 0) {
        self->kind->clear(self);
        g_free(self->folder);
        free(self);
    }
}

static int let_go(lua_State *lua)
{
    errand **owned = luaL_checkudata(lua, -1, type_name);
    errand_release(*owned);
    *owned = NULL;
    return 0;
}

void errand_open(lua_State *lua)
{
    value_define(lua, type_name, (const luaL_Reg[]){{"__gc", let_go}, {0}});
    lua_pop(lua, 1);
}

void *errand_new(lua_State *lua, const errand_kind *kind, size_t size)
{
    errand **owned = value_new(lua, type_name, sizeof *owned, 0);
    errand *self = value_need(lua, calloc(1, size));
    *self = (errand){kind, g_strdup(interpreter_of(lua)->folder), interpreter_of(lua)->warnings,
                     .owners = 1};
    return *owned = self;
}

errand *errand_on_top(lua_State *lua)
{
    return *(errand **)luaL_checkudata(lua, -1, type_name);
}

int errand_send(lua_State *lua)
{
    const lua_CFunction send = interpreter_of(lua)->send_errand;
    return send ? send(lua) : errand_do_here(lua);
}

int errand_do_here(lua_State *lua)
{
    errand_work(errand_on_top(lua));
    return errand_deliver(lua);
}

void errand_work(errand *self)
{
    self->kind->work(self);
    self->done = true;
}

void errand_await(const errand *self)
{
    while (!self->done) {
        monotonic_sleep_until(monotonic_time() + ERRAND_LOOK_SECONDS);
    }
}

int errand_deliver(lua_State *lua)
{
    const int owner = lua_gettop(lua);
    errand *self = errand_on_top(lua);
    const smuck_error error = self->error;
    const int count = error.status ? 0 : self->kind->deliver(lua, self);
    lua_pushvalue(lua, owner);
    let_go(lua);
    lua_pop(lua, 1);
    value_check(lua, error.status, &error);
    return count;
}

char *errand_path(const errand *self, const char *path, bool must_exist)
{
    if (!self->folder || g_path_is_absolute(path) || strcmp(path, "-") == 0) {
        return g_strdup(path);
    }
    char *beside = g_build_filename(self->folder, path, NULL);
    if (must_exist && !g_file_test(beside, G_FILE_TEST_EXISTS)) {
        g_free(beside);
        return g_strdup(path);
    }
    return beside;
}
