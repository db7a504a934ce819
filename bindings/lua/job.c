#include "job.h"

#include "interpreter.h"
#include "values.h"

#include <support/monotonic.h>

#include <glib.h>

#include <stdlib.h>

static const char type_name[] = "job";

void job_release(job *self)
{
    if (self && --self->owners == 0) {
        self->kind->clear(self);
        g_free(self->folder);
        free(self);
    }
}

static int release(lua_State *lua)
{
    job **owned = luaL_checkudata(lua, -1, type_name);
    job_release(*owned);
    *owned = NULL;
    return 0;
}

void job_open(lua_State *lua)
{
    value_define(lua, type_name, (const luaL_Reg[]){{"__gc", release}, {0}});
}

void *job_new(lua_State *lua, const job_kind *kind, size_t size)
{
    job **owned = value_new(lua, type_name, sizeof *owned, 0);
    job *self = value_need(lua, calloc(1, size));
    *self = (job){kind, g_strdup(interpreter_of(lua)->folder), interpreter_of(lua)->warnings,
                  .owners = 1};
    return *owned = self;
}

job *job_on_top(lua_State *lua)
{
    return *(job **)luaL_checkudata(lua, -1, type_name);
}

int job_send(lua_State *lua)
{
    const lua_CFunction send = interpreter_of(lua)->send_job;
    return send ? send(lua) : job_do_here(lua);
}

int job_do_here(lua_State *lua)
{
    job_work(job_on_top(lua));
    return job_deliver(lua);
}

void job_work(job *self)
{
    if (self->kind->work(self, &self->error)) {
        self->error.status = SMUCK_OK;
    }
    self->done = true;
}

void job_await(const job *self)
{
    while (!self->done) {
        monotonic_sleep_until(monotonic_time() + JOB_POLL_SECONDS);
    }
}

int job_deliver(lua_State *lua)
{
    const int owner = lua_gettop(lua);
    job *self = job_on_top(lua);
    const smuck_error error = self->error;
    const int count = error.status ? 0 : self->kind->deliver(lua, self);
    lua_pushvalue(lua, owner);
    release(lua);
    lua_pop(lua, 1);
    value_check(lua, error.status, &error);
    return count;
}
