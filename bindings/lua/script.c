/* The slow half of a script's piece: reading it, compiling it, and making its instrument. */
#include "script.h"

#include "live/lifecycle.h"
#include "live/loading.h"
#include "live/shred.h"
#include "playing/casting.h"
#include "report.h"

#include <support/input_file.h>

#include <math.h>

enum { MAX_SCRIPT_BYTES = 8 << 20 };

static const char eval_name[] = "eval";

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
static smuck_status compile_text(const char *code, GString *bytecode, smuck_error *error)
{
    g_autofree char *chunk_name = g_strconcat("=", eval_name, NULL);
    g_autofree char *expression = g_strconcat("return ", code, NULL);
    smuck_error own;
    return compile(chunk_name, expression, bytecode, &own)
               ? compile(chunk_name, code, bytecode, error)
               : SMUCK_OK;
}

static smuck_status compile_file(const char *path, GString *bytecode, smuck_error *error)
{
    char *text = text_file_read(path, MAX_SCRIPT_BYTES, &reported_warnings, error);
    if (!text) {
        return error->status;
    }
    g_autofree char *chunk_name = g_strconcat("@", path, NULL);
    const char *code = text[0] == '#' ? text + strcspn(text, "\n") : text;
    const smuck_status status = compile(chunk_name, code, bytecode, error);
    free(text);
    return status;
}

static bool is_for_pieces(const option *asked)
{
    static const option_group *const groups[] = {PIECE_OPTION_GROUPS};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const option *each = groups[i]->options; each->name; each++) {
            if (each == asked) {
                return true;
            }
        }
    }
    return false;
}

static smuck_status check_options(const arguments *args, smuck_error *error)
{
    static const char *const own[] = {"duration", "bpm", "seed", "gain", "pan", "reverb", NULL};
    ARRAY_EACH (given, args->options) {
        const char *name = given->option->name;
        if (!is_for_pieces(given->option) || strcmp(name, "set") == 0) {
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

static script *script_new(stage *on, const char *name, smuck_error *error)
{
    script *self = malloc(sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    *self = (script){
        .piece = {&script_kind, on, .seconds = NAN},
        .owners = 1,
        .hooks = {[HOOK_EXIT] = LUA_NOREF, [HOOK_SUSPEND] = LUA_NOREF, [HOOK_RESUME] = LUA_NOREF},
        .name = g_strdup(name),
        .bytecode = g_string_new(""),
    };
    return self;
}

/** Gives a script that is compiled, or has `status`, the rest; or frees it. */
static piece *finish_loading(script *self, smuck_status status, const arguments *args,
                             smuck_error *error)
{
    casting *cast = NULL;
    if (!status && !argument_number(args, "bpm", 0.001, 1e6, &self->bpm, error) &&
        !argument_seed(args, &self->seed, error) &&
        !smuck_check(error, (self->args = arguments_copy(args)) ? SMUCK_OK : SMUCK_ERROR_MEMORY)) {
        cast = casting_new(self->piece.stage, args, error);
    }
    self->instrument = cast ? casting_make(cast, NULL, NULL, 0, error) : NULL;
    casting_free(cast);
    if (!self->instrument) {
        script_release(self);
        return NULL;
    }
    return &self->piece;
}

static bool claims(const arguments *args)
{
    const char *path = input_path(args);
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && g_ascii_strcasecmp(dot, ".lua") == 0;
}

static piece *load(stage *on, const arguments *args, smuck_error *error)
{
    const char *path = input_path(args);
    script *self = check_options(args, error) ? NULL : script_new(on, path, error);
    if (!self) {
        return NULL;
    }
    self->folder = strchr(path, '/') ? g_path_get_dirname(path) : NULL;
    return finish_loading(self, compile_file(path, self->bytecode, error), args, error);
}

piece *script_from_text(stage *on, const arguments *sounds, const char *code, const char *folder,
                        script_reply *reply, void *context, smuck_error *error)
{
    script *self = script_new(on, eval_name, error);
    if (!self || !finish_loading(self, compile_text(code, self->bytecode, error), sounds, error)) {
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
    g_autofree char *expression = g_strconcat("return ", code, NULL);
    smuck_error as_statements;
    smuck_error as_expression;
    return compile("=", code, NULL, &as_statements) &&
           compile("=", expression, NULL, &as_expression) &&
           (g_str_has_suffix(as_statements.message, "<eof>") ||
            g_str_has_suffix(as_expression.message, "<eof>"));
}

size_t script_shred_count(const piece *counted)
{
    return counted->kind == &script_kind ? ((const script *)counted)->shreds.length : 0;
}

const piece_kind script_kind = {
    "script",       claims,        load,       script_prepare, script_start,
    script_suspend, script_resume, script_set, script_usage,   script_free,
};
