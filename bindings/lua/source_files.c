#include "source_files.h"

#include "interpreter.h"

#include <session/loader.h>
#include <support/input_file.h>

#include <stdlib.h>
#include <string.h>

const char *source_code_of(const char *text)
{
    return text[0] == '#' ? text + strcspn(text, "\n") : text;
}

int source_file_load(lua_State *lua, const char *path, const char *mode)
{
    const interpreter *host = interpreter_of(lua);
    const char *chunk_name =
        strcmp(path, "-") == 0 ? lua_pushliteral(lua, "=stdin") : lua_pushfstring(lua, "@%s", path);
    smuck_error error;
    byte_buffer file = {0};
    int status = LUA_ERRFILE;
    if (input_file_read(path, MAX_INPUT_BYTES, &file, &error)) {
        smuck_fail(&error, error.status, "cannot open %s", error.message);
    } else if (file.bytes[0] == LUA_SIGNATURE[0]) {
        status = luaL_loadbufferx(lua, (const char *)file.bytes, file.size, chunk_name, mode);
    } else {
        char *text = text_decode(file.bytes, file.size, input_file_name(path), host->encoding,
                                 &host->warnings, &error);
        const char *code = text ? source_code_of(text) : NULL;
        status = code ? luaL_loadbufferx(lua, code, strlen(code), chunk_name, mode) : status;
        free(text);
    }
    free(file.bytes);
    if (status == LUA_ERRFILE) {
        lua_pushstring(lua, error.message);
    }
    lua_remove(lua, -2);
    return status;
}

static int load_file(lua_State *lua)
{
    const bool has_environment = !lua_isnone(lua, 3);
    if (source_file_load(lua, luaL_optstring(lua, 1, "-"), luaL_optstring(lua, 2, NULL))) {
        luaL_pushfail(lua);
        lua_insert(lua, -2);
        return 2;
    }
    if (has_environment) {
        lua_pushvalue(lua, 3);
        lua_pop(lua, lua_setupvalue(lua, -2, 1) ? 0 : 1);
    }
    return 1;
}

static int finish_file(lua_State *lua, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    return lua_gettop(lua) - 1;
}

static int do_file(lua_State *lua)
{
    lua_settop(lua, 1);
    if (source_file_load(lua, luaL_optstring(lua, 1, "-"), NULL)) {
        return lua_error(lua);
    }
    lua_callk(lua, 0, LUA_MULTRET, 0, finish_file);
    return finish_file(lua, LUA_OK, 0);
}

/** The searcher for modules in Lua. Its upvalues are `package` and `package.searchpath`. */
static int search_module(lua_State *lua)
{
    const char *name = luaL_checkstring(lua, 1);
    lua_pushvalue(lua, lua_upvalueindex(2));
    lua_pushvalue(lua, 1);
    lua_getfield(lua, lua_upvalueindex(1), "path");
    lua_call(lua, 2, 2);
    const char *path = lua_tostring(lua, -2);
    if (!path) {
        return 1;
    }
    if (source_file_load(lua, path, NULL)) {
        return luaL_error(lua, "error loading module '%s' from file '%s':\n\t%s", name, path,
                          lua_tostring(lua, -1));
    }
    lua_pushstring(lua, path);
    return 2;
}

void source_files_open(lua_State *lua)
{
    lua_register(lua, "loadfile", load_file);
    lua_register(lua, "dofile", do_file);
    lua_getglobal(lua, "package");
    lua_getfield(lua, -1, "searchers");
    lua_pushvalue(lua, -2);
    lua_getfield(lua, -1, "searchpath");
    lua_pushcclosure(lua, search_module, 2);
    lua_rawseti(lua, -2, 2);
    lua_pop(lua, 2);
}
