#include "output.h"

#include <support/printable.h>

enum { MAX_UNWRITTEN = 1 << 20, MAX_REPLY = 1 << 16, MAX_SHOWN = 64, MAX_SHOWN_DEPTH = 3 };

typedef struct {
    lua_runtime *runtime;
    bool is_report;
    size_t size;
    char text[];
} queued_text;

/** A daemon's clients read its log, so what is printed there goes to the log too. */
static void write_now(const smuck_session *session, const char *text, size_t size, bool is_report)
{
    if (is_report || session->mode == SMUCK_SESSION_SERVER) {
        session_log(session, "%.*s", (int)(size - (size > 0 && text[size - 1] == '\n')), text);
    } else {
        fwrite(text, 1, size, stderr);
    }
}

static void write_later(void *context)
{
    queued_text *queued = context;
    write_now(queued->runtime->session, queued->text, queued->size, queued->is_report);
    queued->runtime->unwritten -= sizeof *queued + queued->size;
    free(queued);
}

static void write_text(lua_runtime *runtime, const char *text, size_t size, bool is_report)
{
    if (!runtime->is_live) {
        write_now(runtime->session, text, size, is_report);
        return;
    }
    /* Reports have room of their own, so that a flood cannot hide the error that ends it. */
    const size_t room = is_report ? 2 * MAX_UNWRITTEN : MAX_UNWRITTEN;
    queued_text *queued =
        runtime->unwritten + size < room ? malloc(sizeof *queued + size + 1) : NULL;
    if (queued) {
        *queued = (queued_text){runtime, is_report, size};
        memcpy(queued->text, text, size + 1);
        runtime->unwritten += sizeof *queued + size;
        worker_pool_add(&runtime->writer, write_later, queued);
    }
}

void output_report(lua_runtime *runtime, const char *format, ...)
{
    char message[sizeof(smuck_error)];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    write_text(runtime, message, strlen(message), true);
}

void output_warn(void *context, const char *message)
{
    char line[sizeof(smuck_error)];
    output_report(context, "warning: %s", printable(message, line, sizeof line));
}

static void print_buffer(lua_State *lua, luaL_Buffer *buffer)
{
    luaL_pushresult(buffer);
    size_t size = 0;
    const char *text = lua_tolstring(lua, -1, &size);
    const shred *self = shred_current(lua);
    GString *reply = self->is_first_run ? self->script->output : NULL;
    if (!reply) {
        write_text(runtime_of(lua), text, size, false);
    } else if (reply->len + size <= MAX_REPLY) {
        g_string_append(reply, text);
    } else if (reply->len <= MAX_REPLY) {
        g_string_append_len(reply, text, (gssize)(MAX_REPLY - reply->len));
        g_string_append(reply, "...\n");
    }
}

static void push_shown(lua_State *lua, int index, int depth);

static void push_table_shown(lua_State *lua, int table, int depth)
{
    const lua_Integer count = value_push_keys(lua, table);
    const int keys = lua_gettop(lua);
    lua_pushliteral(lua, "{");
    for (lua_Integer i = 1; i <= count && i <= MAX_SHOWN; i++) {
        lua_pushstring(lua, i > 1 ? ", " : "");
        const int key = keys + 3;
        value_push_entry(lua, table, keys, i);
        const int type = lua_type(lua, key);
        if (type != LUA_TNUMBER || lua_tointeger(lua, key) != i) {
            lua_pushfstring(
                lua, type == LUA_TSTRING ? "%s = " : "[%s] = ", luaL_tolstring(lua, key, NULL));
            lua_remove(lua, -2);
        }
        push_shown(lua, key + 1, depth + 1);
        lua_remove(lua, key);
        lua_remove(lua, key);
        lua_concat(lua, lua_gettop(lua) - keys);
    }
    lua_pushstring(lua, count > MAX_SHOWN ? ", ...}" : "}");
    lua_concat(lua, 2);
    lua_remove(lua, keys);
}

static void push_shown(lua_State *lua, int index, int depth)
{
    luaL_checkstack(lua, LUA_MINSTACK, NULL);
    const int top = lua_gettop(lua);
    const bool is_plain_table =
        lua_istable(lua, index) && luaL_getmetafield(lua, index, "__tostring") == LUA_TNIL;
    lua_settop(lua, top);
    if (is_plain_table && depth < MAX_SHOWN_DEPTH) {
        push_table_shown(lua, index, depth);
    } else if (is_plain_table) {
        lua_pushliteral(lua, "{...}");
    } else if (depth > 0 && lua_type(lua, index) == LUA_TSTRING) {
        lua_pushfstring(lua, "\"%s\"", lua_tostring(lua, index));
    } else {
        luaL_tolstring(lua, index, NULL);
    }
}

static int print(lua_State *lua)
{
    const int count = lua_gettop(lua);
    luaL_Buffer line;
    luaL_buffinit(lua, &line);
    for (int i = 1; i <= count; i++) {
        luaL_addstring(&line, i > 1 ? "\t" : "");
        luaL_tolstring(lua, i, NULL);
        luaL_addvalue(&line);
    }
    luaL_addchar(&line, '\n');
    print_buffer(lua, &line);
    return 0;
}

static int show_values(lua_State *lua, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    const int count = lua_gettop(lua);
    for (int i = 1; i <= count; i++) {
        push_shown(lua, i, 0);
        lua_replace(lua, i);
    }
    return count > 0 ? print(lua) : 0;
}

int output_run_and_show(lua_State *lua)
{
    lua_callk(lua, 0, LUA_MULTRET, 0, show_values);
    return show_values(lua, LUA_OK, 0);
}

static int write_values(lua_State *lua)
{
    const int count = lua_gettop(lua);
    luaL_Buffer text;
    luaL_buffinit(lua, &text);
    for (int i = 1; i <= count; i++) {
        size_t size = 0;
        const char *bytes = luaL_checklstring(lua, i, &size);
        luaL_addlstring(&text, bytes, size);
    }
    print_buffer(lua, &text);
    return 0;
}

void open_output(lua_State *lua)
{
    lua_register(lua, "print", print);
    lua_getglobal(lua, "io");
    lua_pushcfunction(lua, write_values);
    lua_setfield(lua, -2, "write");
    lua_pop(lua, 1);
}

void output_send_reply(script *self, const smuck_error *error)
{
    if (self->reply) {
        self->reply(self->reply_context, self->output->str, error);
        g_string_free(self->output, true);
        self->output = NULL;
        self->reply = NULL;
    }
}
