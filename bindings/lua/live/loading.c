#include "loading.h"

#include "budget.h"
#include "lua/tree/handle.h"
#include "paths.h"
#include "waiting.h"

#include <session/option_table.h>
#include <session/options.h>
#include <session/score_piece.h>
#include <smuck/perform.h>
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
        worker_pool_add(&runtime->session->workers, run_job, sent);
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
        "instrument",      "soundfont",   "voices",       "midi-out", "midi-api", "mpe",
        "midi-keep-sound", "osc-bundles", "midi-channel", "encoding", NULL};
    return g_strv_contains(names, given->option->name);
}

/** `name` may have `_` for `-`, and `value` is null for none. */
static void add_option(lua_State *lua, load_job *self, const char *name, const char *value)
{
    char dashed[64];
    g_strlcpy(dashed, name, sizeof dashed);
    smuck_error error;
    const smuck_option *option =
        option_find(piece_option_groups, g_strdelimit(dashed, "_", '-'), &error);
    value_check(lua, option ? options_add(self->options, option, value, &error) : error.status,
                &error);
}

/** A list repeats the option, and other keys go before an equals sign, as parts and paths do. */
static void add_table(lua_State *lua, load_job *self, const char *name, int table)
{
    const lua_Integer count = value_push_keys(lua, table);
    const int keys = lua_gettop(lua);
    const bool is_list = count == (lua_Integer)lua_rawlen(lua, table);
    for (lua_Integer i = 1; i <= count; i++) {
        value_push_entry(lua, table, keys, i);
        const char *value = json_push_setting(lua, keys + 2);
        if (!is_list) {
            value = lua_pushfstring(lua, "%s=%s", value_text(lua, keys + 1, "a key"), value);
        }
        add_option(lua, self, name, value);
        lua_settop(lua, keys);
    }
}

static void add_options(lua_State *lua, load_job *self, int options)
{
    luaL_checktype(lua, options, LUA_TTABLE);
    const lua_Integer count = value_push_keys(lua, options);
    const int keys = lua_gettop(lua);
    const int value = keys + 2;
    for (lua_Integer i = 1; i <= count; i++) {
        const int type = value_push_entry(lua, options, keys, i);
        if (lua_type(lua, -2) != LUA_TSTRING) {
            value_refuse(lua, -2, "an option's name", "a text");
        }
        const char *name = lua_tostring(lua, -2);
        if (strcmp(name, "duration") == 0) {
            value_fail(lua, "there is no option 'duration' here; wait, and then stop it");
        }
        if (type == LUA_TTABLE && lua_getfield(lua, value, "synthDef") == LUA_TNIL) {
            add_table(lua, self, name, value);
        } else if (type != LUA_TBOOLEAN) {
            add_option(lua, self, name, json_push_setting(lua, value));
        } else if (lua_toboolean(lua, value)) {
            add_option(lua, self, name, NULL);
        }
        lua_settop(lua, keys);
    }
    lua_pop(lua, 1);
}

load_job *load_job_new(lua_State *lua, const job_kind *kind, int index)
{
    const script *owner = shred_current(lua)->script;
    const bool has_options = !lua_isnoneornil(lua, index);
    load_job *self = job_new(lua, kind, sizeof *self);
    self->session = owner->piece.session;
    self->options = smuck_options_new(self->job.folder);
    ARRAY_EACH (given, owner->piece.options->given) {
        if (loading_inherits(given)) {
            add_option(lua, self, given->option->name, given->option->value ? given->value : NULL);
        }
    }
    if (has_options) {
        add_options(lua, self, index);
    }
    return self;
}

int load_job_send(lua_State *lua, const job_kind *kind, int index)
{
    lua_settop(lua, index + 1);
    load_job *self = load_job_new(lua, kind, index + 1);
    if (lua_type(lua, index) == LUA_TSTRING) {
        self->source = g_strdup(value_text(lua, index, "what is to be played"));
    } else {
        self->score = handle_lend(lua, index, &self->job);
        self->is_written = handle_root(lua, index)->is_written;
    }
    return job_send(lua);
}

piece *load_job_take_piece(lua_State *lua, load_job *self, int index)
{
    if (!self->source && !self->is_written) {
        handle_play(lua, index, self->piece->head);
    }
    if (shred_current(lua)->script->piece.is_watched) {
        piece_watch(self->piece);
    }
    return g_steal_pointer(&self->piece);
}

/** SMucKish has dots too, but no letter right after one. */
static bool looks_like_a_file(const char *source)
{
    const char *dot = strrchr(source, '.');
    return dot && !strchr(source, '|') && g_ascii_isalpha(dot[1]) && g_ascii_isalnum(dot[2]) &&
           !strchr(dot, ' ');
}

static piece *load_source(load_job *self, smuck_error *error)
{
    g_autofree char *path = relative_file(self->job.folder, self->source);
    const bool is_file = looks_like_a_file(self->source) || g_file_test(path, G_FILE_TEST_EXISTS);
    self->options->source =
        is_file ? NULL : g_string_chunk_insert(self->options->texts, self->source);
    return smuck_options_set(self->options, is_file ? "input" : "text", self->source, error)
               ? NULL
               : piece_load(self->session, self->options, error);
}

static piece *load_tree(load_job *self, smuck_error *error)
{
    self->options->source = "<score>";
    ARRAY_EACH (given, self->options->given) {
        const char *name = given->option->name;
        if (given->option->type == SMUCK_OPTION_TRANSFORM || strcmp(name, "no-repeats") == 0) {
            smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' is for files; a score has methods", name);
            return NULL;
        }
    }
    smuck_score *plain = self->is_written
                             ? smuck_score_perform(self->score, 0, &self->job.warnings, error)
                             : smuck_score_retain(self->score);
    piece *loaded = plain ? score_piece_of(self->session, self->options, plain, NULL, error) : NULL;
    smuck_score_free(plain);
    g_clear_pointer(&self->score, smuck_score_free);
    return loaded;
}

bool load_job_work(job *base, smuck_error *error)
{
    load_job *self = (load_job *)base;
    self->piece = self->source ? load_source(self, error) : load_tree(self, error);
    return self->piece != NULL;
}

void load_job_clear(job *base)
{
    load_job *self = (load_job *)base;
    piece_free(self->piece);
    smuck_instrument_free(self->instrument);
    smuck_score_free(self->score);
    g_free(self->source);
    smuck_options_free(self->options);
}
