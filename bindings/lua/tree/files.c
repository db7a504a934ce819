/* Scores to and from files. */
#include "members.h"

#include <session/loader.h>
#include <session/options.h>
#include <smuck/file.h>
#include <smuck/perform.h>
#include <support/folder.h>

#include <glib.h>

#include <errno.h>

typedef struct {
    job job;
    char *path;
    char *format;
    char *encoding;
    unsigned flags;
    uint64_t seed;
    smuck_score *score;
    bool is_written;
    char *bytes;
    size_t size;
    GPtrArray *found;
} file_job;

static void clear(job *base)
{
    file_job *self = (file_job *)base;
    g_free(self->path);
    g_free(self->format);
    g_free(self->encoding);
    free(self->bytes);
    smuck_score_free(self->score);
    g_clear_pointer(&self->found, g_ptr_array_unref);
}

static file_job *job_for_path(lua_State *lua, int argument, const job_kind *kind)
{
    const char *path = value_text(lua, argument, "the path");
    file_job *self = job_new(lua, kind, sizeof *self);
    self->path = g_strdup(path);
    return self;
}

/** Puts the path in the job's folder, unless it `must_exist` and is not there. */
static char *locate(file_job *self, bool must_exist)
{
    const char *folder = self->job.folder;
    g_autofree char *given = self->path;
    const bool is_new = !must_exist && folder && *given != '/' && strcmp(given, "-") != 0;
    self->path = is_new ? g_build_filename(folder, given, NULL) : relative_file(folder, given);
    return self->path;
}

static int deliver_first_argument(lua_State *lua, job *base)
{
    (void)base;
    return value_give_self(lua);
}

/** That of the options in the second argument, or else the script's. May be null. */
static const char *read_encoding(lua_State *lua)
{
    value_check_options(lua, 2, (const char *const[]){"encoding", NULL});
    const char *given = value_text_option(lua, 2, "encoding");
    return given ? given : interpreter_of(lua)->encoding;
}

static bool work_read(job *base, smuck_error *error)
{
    file_job *self = (file_job *)base;
    self->is_written = true;
    self->score =
        score_file_read(locate(self, true), self->encoding, self->seed, &base->warnings, error);
    return self->score != NULL;
}

static int deliver_score(lua_State *lua, job *base)
{
    file_job *self = (file_job *)base;
    const tree_node made = {NODE_SCORE, .score = g_steal_pointer(&self->score)};
    handle_push_root(lua, made, self->is_written);
    return 1;
}

static int read_score(lua_State *lua)
{
    static const job_kind kind = {work_read, deliver_score, clear};
    const char *encoding = read_encoding(lua);
    file_job *self = job_for_path(lua, 1, &kind);
    self->encoding = g_strdup(encoding);
    self->seed = interpreter_of(lua)->seed;
    return job_send(lua);
}

static bool work_decode(job *base, smuck_error *error)
{
    file_job *self = (file_job *)base;
    self->is_written = true;
    self->score = smuck_score_decode_with_encoding(self->bytes, self->size, "<text>",
                                                   self->encoding, &base->warnings, error);
    return self->score != NULL;
}

static int decode(lua_State *lua)
{
    static const job_kind kind = {work_decode, deliver_score, clear};
    size_t size = 0;
    const char *bytes = luaL_checklstring(lua, 1, &size);
    const char *encoding = read_encoding(lua);
    file_job *self = job_new(lua, &kind, sizeof *self);
    self->encoding = g_strdup(encoding);
    self->bytes = memcpy(value_need(lua, malloc(size + 1)), bytes, size + 1);
    self->size = size;
    return job_send(lua);
}

static smuck_status list_if_score(void *context, const char *path, int fault)
{
    file_job *self = context;
    if (fault) {
        return smuck_fail(&self->job.error, SMUCK_ERROR_SYSTEM, "%s: %s", path, strerror(fault));
    }
    if (strcmp(path, self->path) == 0 || smuck_path_is_score(path)) {
        g_ptr_array_add(self->found, g_strdup(path));
    }
    return SMUCK_OK;
}

static bool work_list(job *base, smuck_error *error)
{
    file_job *self = (file_job *)base;
    self->found = g_ptr_array_new_with_free_func(g_free);
    folder_walk(locate(self, true), NULL, list_if_score, self);
    return !error->status;
}

static int deliver_list(lua_State *lua, job *base)
{
    const GPtrArray *found = ((file_job *)base)->found;
    lua_newtable(lua);
    for (guint i = 0; i < found->len; i++) {
        lua_pushstring(lua, found->pdata[i]);
        lua_rawseti(lua, -2, i + 1);
    }
    return 1;
}

static int scores_in(lua_State *lua)
{
    static const job_kind kind = {work_list, deliver_list, clear};
    job_for_path(lua, 1, &kind);
    return job_send(lua);
}

static bool work_folder(job *base, smuck_error *error)
{
    const char *path = locate((file_job *)base, false);
    return g_mkdir_with_parents(path, 0777) == 0 ||
           !smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot make this folder: %s", path,
                       strerror(errno));
}

static int make_folder(lua_State *lua)
{
    static const job_kind kind = {work_folder, deliver_first_argument, clear};
    job_for_path(lua, 1, &kind);
    return job_send(lua);
}

static unsigned read_flags(lua_State *lua, int argument, bool with_format)
{
    value_check_options(
        lua, argument,
        (const char *const[]){"repeats", "as_written", with_format ? "format" : NULL, NULL});
    return (value_flag_option(lua, argument, "repeats", true) ? 0U : SMUCK_PERFORM_NO_REPEATS) |
           (value_flag_option(lua, argument, "as_written", false) ? SMUCK_PERFORM_AS_WRITTEN : 0U);
}

static bool work_write(job *base, smuck_error *error)
{
    file_job *self = (file_job *)base;
    const smuck_status status = smuck_score_write(self->score, locate(self, false), self->format,
                                                  self->flags, &base->warnings, error);
    g_clear_pointer(&self->score, smuck_score_free);
    return !status;
}

static int write_score(lua_State *lua, tree_node node)
{
    static const job_kind kind = {work_write, deliver_first_argument, clear, .can_detach = true};
    (void)node;
    const unsigned flags = read_flags(lua, 3, true);
    const char *format = value_text_option(lua, 3, "format");
    file_job *self = job_for_path(lua, 2, &kind);
    self->flags = flags;
    self->format = g_strdup(format);
    self->score = handle_lend(lua, 1, &self->job);
    return job_send(lua);
}

/** Has work done on the first argument: here if that is quick, and else elsewhere. */
static int send_if_large(lua_State *lua, file_job *self, smuck_score *score)
{
    const bool is_large = handle_is_large(lua, 1);
    self->score = is_large ? handle_lend(lua, 1, &self->job) : smuck_score_retain(score);
    return is_large ? job_send(lua) : job_do_here(lua);
}

static bool work_encode(job *base, smuck_error *error)
{
    file_job *self = (file_job *)base;
    self->bytes = smuck_score_encode(self->score, &self->size, self->format, self->flags,
                                     &base->warnings, error);
    return self->bytes != NULL;
}

static int deliver_bytes(lua_State *lua, job *base)
{
    const file_job *self = (file_job *)base;
    lua_pushlstring(lua, self->bytes, self->size);
    return 1;
}

static int encode(lua_State *lua, tree_node node)
{
    static const job_kind kind = {work_encode, deliver_bytes, clear};
    const char *format = value_text(lua, 2, "the format");
    const unsigned flags = read_flags(lua, 3, false);
    file_job *self = job_new(lua, &kind, sizeof *self);
    self->format = g_strdup(format);
    self->flags = flags;
    return send_if_large(lua, self, node.score);
}

static bool work_perform(job *base, smuck_error *error)
{
    file_job *self = (file_job *)base;
    smuck_score *written = self->score;
    self->score = smuck_score_perform(written, self->flags, &base->warnings, error);
    smuck_score_free(written);
    return self->score != NULL;
}

static int perform(lua_State *lua, tree_node node)
{
    static const job_kind kind = {work_perform, deliver_score, clear};
    const unsigned flags = read_flags(lua, 2, false);
    file_job *self = job_new(lua, &kind, sizeof *self);
    self->flags = flags;
    return send_if_large(lua, self, node.score);
}

const luaL_Reg score_file_functions[] = {
    {"read", read_score},
    {"decode", decode},
    {"scores_in", scores_in},
    {"make_folder", make_folder},
    {0},
};

const node_method score_file_methods[] = {
    {"write", OF_SCORE, 0, write_score},
    {"encode", OF_SCORE, 0, encode},
    {"perform", OF_SCORE, 0, perform},
    {0},
};
