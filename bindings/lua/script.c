/* The slow half of a script's piece: reading it, compiling it, and making its instrument. */
#include "script.h"

#include "live/lifecycle.h"
#include "live/loading.h"
#include "live/shred.h"
#include "source_files.h"

#include <session/changes.h>
#include <session/instrument_map.h>
#include <session/option_table.h>
#include <support/input_file.h>

enum { MAX_SCRIPT_BYTES = 8 << 20 };

static int keep_bytecode(lua_State *lua, const void *bytes, size_t size, void *context)
{
    (void)lua;
    g_string_append_len(context, bytes, (gssize)size);
    return 0;
}

/** Uses a Lua state of its own, so any thread may call it. `bytecode` may be null. */
static smuck_status compile(const char *chunk_name, const char *code, GString *bytecode,
                            smuck_error *error)
{
    lua_State *lua = luaL_newstate();
    if (!lua) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    smuck_status status = SMUCK_OK;
    if (luaL_loadbufferx(lua, code, strlen(code), chunk_name, "t") != LUA_OK) {
        status = smuck_fail(error, SMUCK_ERROR_INPUT, "%s", interpreter_error_text(lua));
    } else if (bytecode) {
        lua_dump(lua, keep_bytecode, bytecode, false);
    }
    lua_close(lua);
    return status;
}

/** Text is tried as an expression first, so that its values can be shown. */
static smuck_status compile_text(const char *code, GString *bytecode, smuck_error *as_expression,
                                 smuck_error *error)
{
    g_autofree char *expression = g_strconcat("return ", code, NULL);
    return compile("=eval", expression, bytecode, as_expression)
               ? compile("=eval", code, bytecode, error)
               : SMUCK_OK;
}

static smuck_status compile_file(const char *path, const char *encoding, GString *bytecode,
                                 const smuck_warnings *warnings, smuck_error *error)
{
    char *text = text_file_read(path, MAX_SCRIPT_BYTES, encoding, warnings, error);
    if (!text) {
        return error->status;
    }
    g_autofree char *chunk_name = g_strconcat("@", path, NULL);
    const smuck_status status = compile(chunk_name, source_code_of(text), bytecode, error);
    free(text);
    return status;
}

static smuck_status check_options(const smuck_options *options, smuck_error *error)
{
    static const char *const own[] = {"duration", "bpm",   "seed", "gain", "pan",
                                      "reverb",   "watch", "sync", "name", NULL};
    ARRAY_EACH (given, options->given) {
        const char *name = given->option->name;
        if (!option_is_in(piece_option_groups, given->option) || strcmp(name, "set") == 0) {
            continue;
        }
        if (!loading_inherits(given) && !g_strv_contains(own, name)) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                              "--%s is for a score; a script gives it to its own playheads", name);
        }
        if (part_value_of(given->value).part[0] && strstr(given->option->value, "PART")) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s: a script has no parts", name);
        }
    }
    return SMUCK_OK;
}

static script *script_new(smuck_session *session, smuck_options *options, const char *name)
{
    script *self = g_new(script, 1);
    *self = (script){
        .owners = 1,
        .hooks = {[HOOK_EXIT] = LUA_NOREF, [HOOK_SUSPEND] = LUA_NOREF, [HOOK_RESUME] = LUA_NOREF},
        .name = g_strdup(name),
        .encoding = option_text(options, "encoding"),
        .bytecode = g_string_new(""),
    };
    piece_init(&self->piece, &script_kind, session, options);
    return self;
}

/** Gives a script that is compiled, or has `status`, the rest; or frees it. */
static piece *finish_loading(script *self, smuck_status status, smuck_error *error)
{
    piece *base = &self->piece;
    g_autofree char *spec = instrument_spec(base->options, NULL, 0);
    piece_set_origin(base, "0.instrument", spec, ORIGIN_SCRIPT_INSTRUMENT);
    self->mix = status ? NULL : option_changes_load(base, error);
    self->instrument =
        self->mix ? instrument_make(base->session, base->options, spec, NULL, 0, error) : NULL;
    if (!self->instrument) {
        script_release(self);
        return NULL;
    }
    return base;
}

static bool claims(const smuck_options *options)
{
    const char *path = options_input(options);
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && g_ascii_strcasecmp(dot, ".lua") == 0;
}

static piece *load(smuck_session *session, smuck_options *options, smuck_error *error)
{
    if (check_options(options, error)) {
        return NULL;
    }
    const char *path = options_input(options);
    script *self = script_new(session, options, path);
    self->folder = strchr(path, '/') ? g_path_get_dirname(path) : NULL;
    return finish_loading(
        self, compile_file(path, self->encoding, self->bytecode, &session->warnings, error), error);
}

piece *script_from_text(smuck_session *session, const char *code, const char *folder,
                        script_reply *reply, void *context, smuck_error *error)
{
    script *self = script_new(session, session->sound_defaults, "eval");
    if (!finish_loading(self, compile_text(code, self->bytecode, NULL, error), error)) {
        return NULL;
    }
    self->folder = g_strdup(folder);
    self->is_from_text = true;
    self->reply = reply;
    self->reply_context = context;
    self->output = g_string_new("");
    return &self->piece;
}

bool script_text_is_unfinished(const char *code)
{
    smuck_error as_statements;
    smuck_error as_expression;
    return compile_text(code, NULL, &as_expression, &as_statements) &&
           (g_str_has_suffix(as_statements.message, "<eof>") ||
            g_str_has_suffix(as_expression.message, "<eof>"));
}

const piece_kind script_kind = {
    "script",      claims,          load,        script_prepare,    script_start, script_suspend,
    script_resume, script_describe, script_free, script_touch_desk, runtime_free,
};

smuck_session *script_session_open(smuck_session_mode mode, const smuck_options *options,
                                   const smuck_warnings *log, smuck_error *error)
{
    smuck_session *session = smuck_session_open(mode, options, log, error);
    if (session) {
        piece_kind_register(session, &script_kind);
    }
    return session;
}
