#include "command.h"
#include "report.h"

#include <lua/interpreter.h>
#include <lua/source_files.h>
#include <session/option_table.h>

#include <limits.h>

typedef struct {
    const smuck_options *args;
    uint64_t seed;
    smuck_error *error;
} script_run;

/** The message handler, which sees the stack as it was at the error. */
static int explain(lua_State *lua)
{
    const script_run *self = lua_touserdata(lua, lua_upvalueindex(1));
    if (lua_type(lua, 1) == LUA_TNUMBER || luaL_getmetafield(lua, 1, "__tostring") != LUA_TNIL) {
        luaL_tolstring(lua, 1, NULL);
    }
    interpreter_explain(lua, interpreter_error_text(lua), self->error);
    return 0;
}

static void look_for_modules_beside(lua_State *lua, const char *script)
{
    const char *slash = strrchr(script, '/');
    lua_getglobal(lua, "package");
    lua_pushlstring(lua, script, slash ? (size_t)(slash + 1 - script) : 0);
    lua_pushliteral(lua, "?.lua;");
    lua_getfield(lua, -3, "path");
    lua_concat(lua, 3);
    lua_setfield(lua, -2, "path");
    lua_pop(lua, 1);
}

static int run_protected(lua_State *lua)
{
    const script_run *self = lua_touserdata(lua, 1);
    const char *const *words = self->args->operands.items;
    const int count = (int)self->args->operands.count;
    interpreter_seed(lua, (lua_Integer)self->seed);
    look_for_modules_beside(lua, words[0]);
    lua_createtable(lua, count, 1);
    for (int i = 0; i < count; i++) {
        lua_pushstring(lua, words[i]);
        lua_rawseti(lua, -2, i);
    }
    lua_setglobal(lua, "arg");
    if (source_file_load(lua, words[0], "t") != LUA_OK) {
        return lua_error(lua);
    }
    luaL_checkstack(lua, count, "too many arguments");
    for (int i = 1; i < count; i++) {
        lua_pushstring(lua, words[i]);
    }
    lua_call(lua, count - 1, 0);
    return 0;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    script_run self = {args, (uint64_t)option_number(args, "seed", 0), error};
    interpreter host = {.warnings = reported_warnings, .encoding = option_text(args, "encoding")};
    if (options_expect(args, 1, INT_MAX, "a Lua script", error) ||
        interpreter_open(&host, library_open_smuck, error)) {
        return error->status;
    }
    lua_State *lua = host.state;
    lua_pushlightuserdata(lua, &self);
    lua_pushcclosure(lua, explain, 1);
    lua_pushcfunction(lua, run_protected);
    lua_pushlightuserdata(lua, &self);
    const int status = lua_pcall(lua, 1, 0, 1);
    if (status != LUA_OK && status != LUA_ERRRUN) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: %s", args->operands.items[0],
                   interpreter_error_text(lua));
    }
    interpreter_close(&host);
    return status == LUA_OK ? SMUCK_OK : SMUCK_ERROR_INPUT;
}

static const option_group own_options = {
    "Options (before the script)",
    (const smuck_option[]){
        SEED_OPTION("where math.random and the random transforms start (0)"),
        ENCODING_OPTION,
        {0},
    },
};

const command command_run = {
    .name = "run",
    .operands = "SCRIPT.lua [ARG...]",
    .summary = "Run a Lua script that reads, changes and writes scores",
    .details = "The script finds its arguments in arg, and the library in smuck.\n"
               "A script that waits and plays in time is INPUT to 'smuck play' instead.",
    .examples = "smuck run corpus/scripts/ranges.lua corpus/*.musicxml\n"
                "smuck run corpus/scripts/parts.lua corpus/canon.musicxml parts mid",
    .groups = {&own_options},
    .options_first = true,
    .run = run,
};
