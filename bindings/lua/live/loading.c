#include "loading.h"

#include "budget.h"
#include "json.h"
#include "lua/tree/handle.h"
#include "playing/casting.h"
#include "playing/score_piece.h"
#include "waiting.h"

#include <smuck/perform.h>
#include <smuck/transform.h>
#include <support/monotonic.h>

/** What a job is charged at, since its own time is not the shred's. */
static const double job_seconds = 20e-6;

static const double max_blocking_seconds = 0.02;

static void run_job(void *context)
{
    job_work(context);
    job_release(context);
}

static int deliver_later(lua_State *lua, int status, lua_KContext context)
{
    (void)status;
    (void)context;
    return job_deliver(lua);
}

int loading_send(lua_State *lua)
{
    lua_runtime *runtime = runtime_of(lua);
    shred *self = shred_current(lua);
    job *sent = job_on_top(lua);
    budget_charge(self, job_seconds);
    budget_stop(self);
    sent->owners++;
    if (runtime->is_real_time) {
        runners_give(&runtime->loaders, run_job, sent);
    } else {
        run_job(sent);
    }
    for (double now = monotonic_time(), end = now + max_blocking_seconds;
         !sent->done && now < end && budget_can_block(runtime); now = monotonic_time()) {
        monotonic_sleep_until(now + JOB_POLL_SECONDS);
    }
    const bool can_park = shred_can_park(self, lua);
    const bool is_detached = !can_park && self->script->is_ending && sent->kind->can_detach;
    if (!can_park && !is_detached) {
        job_await(sent);
    }
    budget_start(self);
    if (sent->done) {
        return job_deliver(lua);
    }
    if (is_detached) {
        return sent->kind->deliver(lua, sent);
    }
    shred_park(lua)->job = sent;
    shred_set_time(self, self->time, self);
    return lua_yieldk(lua, 0, 0, deliver_later);
}

bool loading_inherits(const given_option *given)
{
    static const char *const names[] = {
        "instrument", "soundfont",       "voices",      "midi-out",     "midi-api",
        "mpe",        "midi-keep-sound", "osc-bundles", "midi-channel", NULL};
    return g_strv_contains(names, given->option->name);
}

static void add_word(load_order *self, const char *name, const char *value)
{
    char *word = g_strconcat("--", name, value ? "=" : NULL, value, NULL);
    for (char *letter = word; *letter && *letter != '='; letter++) {
        if (*letter == '_') {
            *letter = '-';
        }
    }
    g_ptr_array_add(self->words, word);
}

/** A list repeats the option, and other keys go before an equals sign, as parts and paths do. */
static void add_table(lua_State *lua, load_order *self, const char *name, int table)
{
    const lua_Integer count = value_push_keys(lua, table);
    const int keys = lua_gettop(lua);
    const bool is_list = count == (lua_Integer)lua_rawlen(lua, table);
    for (lua_Integer i = 1; i <= count; i++) {
        lua_rawgeti(lua, keys, i);
        lua_pushvalue(lua, -1);
        lua_rawget(lua, table);
        const char *value = json_push_setting(lua, keys + 2);
        if (!is_list) {
            value = lua_pushfstring(lua, "%s=%s", value_text(lua, keys + 1, "a key"), value);
        }
        add_word(self, name, value);
        lua_settop(lua, keys);
    }
}

static void add_options(lua_State *lua, load_order *self, int options)
{
    luaL_checktype(lua, options, LUA_TTABLE);
    const lua_Integer count = value_push_keys(lua, options);
    const int keys = lua_gettop(lua);
    const int value = keys + 2;
    for (lua_Integer i = 1; i <= count; i++) {
        if (lua_rawgeti(lua, keys, i) != LUA_TSTRING) {
            value_refuse(lua, -1, "an option's name", "a text");
        }
        const char *name = lua_tostring(lua, -1);
        lua_pushvalue(lua, -1);
        const int type = lua_rawget(lua, options);
        if (strcmp(name, "duration") == 0) {
            value_fail(lua, "there is no option 'duration' here; wait, and then stop it");
        }
        if (type == LUA_TTABLE && lua_getfield(lua, value, "synthDef") == LUA_TNIL) {
            add_table(lua, self, name, value);
        } else if (type != LUA_TBOOLEAN) {
            add_word(self, name, json_push_setting(lua, value));
        } else if (lua_toboolean(lua, value)) {
            add_word(self, name, NULL);
        }
        lua_settop(lua, keys);
    }
    lua_pop(lua, 1);
}

void *load_order_new(lua_State *lua, const job_kind *kind, size_t size, int index)
{
    const script *owner = shred_current(lua)->script;
    const bool has_options = !lua_isnoneornil(lua, index);
    load_order *self = job_new(lua, kind, size);
    self->stage = owner->piece.stage;
    self->words = g_ptr_array_new_with_free_func(g_free);
    ARRAY_EACH (given, owner->args->options) {
        if (loading_inherits(given)) {
            add_word(self, given->option->name, *given->value ? given->value : NULL);
        }
    }
    if (has_options) {
        add_options(lua, self, index);
    }
    return self;
}

void load_order_take_source(lua_State *lua, load_order *self, int index)
{
    if (lua_type(lua, index) == LUA_TSTRING) {
        self->source = g_strdup(value_text(lua, index, "what is to be played"));
    } else {
        self->score = handle_lend(lua, index, &self->job);
        self->is_written = handle_root(lua, index)->is_written;
    }
}

void load_order_share_score(lua_State *lua, const load_order *self, piece *loaded, int index)
{
    if (!self->source && !self->is_written) {
        handle_play(lua, index, loaded->head);
    }
}

char *loading_locate(const job *self, const char *text)
{
    const char *name = part_value_of(text).value;
    const size_t size = strcspn(name, ":");
    if (!memchr(name, '.', size)) {
        return g_strdup(text);
    }
    g_autofree char *file = g_strndup(name, size);
    g_autofree char *found = job_path(self, file, true);
    return g_strdup_printf("%.*s%s%s", (int)(name - text), text, found, name + size);
}

smuck_status load_order_parse(load_order *self, arguments *args, smuck_error *error)
{
    static const option_group *const groups[] = {PIECE_OPTION_GROUPS, NULL};
    char **words = (char **)self->words->pdata;
    for (guint i = 0; i < self->words->len; i++) {
        const char *equals = strchr(words[i], '=');
        if (equals) {
            g_autofree char *word = words[i];
            g_autofree char *value = loading_locate(&self->job, equals + 1);
            words[i] = g_strdup_printf("%.*s=%s", (int)(equals - word), word, value);
        }
    }
    return arguments_parse(args, (const char *const *)words, self->words->len, groups, false,
                           error);
}

/** SMucKish has dots too, but no letter right after one. */
static bool looks_like_a_file(const char *source)
{
    const char *dot = strrchr(source, '.');
    return dot && !strchr(source, '|') && g_ascii_isalpha(dot[1]) && g_ascii_isalnum(dot[2]) &&
           !strchr(dot, ' ');
}

static piece *load_source(load_order *self, arguments *args, smuck_error *error)
{
    static const option text = {"text"};
    char *path = job_path(&self->job, self->source, true);
    const bool is_file = looks_like_a_file(self->source) || g_file_test(path, G_FILE_TEST_EXISTS);
    g_free(is_file ? self->source : path);
    self->source = is_file ? path : self->source;
    const bool added = is_file ? ARRAY_PUSH(args->operands, path)
                               : ARRAY_PUSH(args->options, (given_option){&text, self->source});
    return smuck_check(error, added ? SMUCK_OK : SMUCK_ERROR_MEMORY)
               ? NULL
               : piece_load(self->stage, args, error);
}

static piece *load_score(load_order *self, const arguments *args, smuck_error *error)
{
    ARRAY_EACH (given, args->options) {
        const char *name = given->option->name;
        if (smuck_transform_find(name) || strcmp(name, "no-repeats") == 0) {
            smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' is for files; a score has methods", name);
            return NULL;
        }
    }
    smuck_score *plain = self->is_written
                             ? smuck_score_perform(self->score, 0, &self->job.warnings, error)
                             : smuck_score_retain(self->score);
    piece *loaded = plain ? score_piece_of(self->stage, args, plain, error) : NULL;
    smuck_score_free(plain);
    smuck_score_free(self->score);
    self->score = NULL;
    return loaded;
}

bool load_order_work(job *base, smuck_error *error)
{
    load_order *self = (load_order *)base;
    arguments args;
    if (!load_order_parse(self, &args, error)) {
        self->piece =
            self->source ? load_source(self, &args, error) : load_score(self, &args, error);
    }
    arguments_free(&args);
    return self->piece != NULL;
}

void load_order_clear(job *base)
{
    load_order *self = (load_order *)base;
    if (self->piece) {
        self->piece->kind->free(self->piece);
    }
    smuck_score_free(self->score);
    g_free(self->source);
    g_ptr_array_unref(self->words);
}
