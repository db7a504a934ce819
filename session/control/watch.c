/*
 * The conductor lists the files that are in use, and a worker looks at them and reloads those that
 * were saved. There is one such job at a time, as it waits for the conductor, which may itself be
 * waiting for a worker.
 */
#include "watch.h"

#include <player/queries.h>
#include <session/changes.h>
#include <session/commands.h>
#include <session/score_piece.h>

#include <sys/stat.h>

static const double look_seconds = 0.05;
static const double crossfade_seconds = 0.05;

/** One use of a file by a piece. */
typedef struct {
    smuck_session *session;
    piece *piece;           /**< Only to be used on the conductor, after is_still_there(). */
    smuck_options *options; /**< The piece's, retained. No other piece can then have them. */
    char *file;
    char *path; /**< What the file was set as; null if it is the piece's own. */
    bool is_from_score;
    int64_t since;
} file_use;

typedef struct {
    struct stat seen;
    bool is_unsettled; /**< It had changed at the last look. */
    bool is_saved;     /**< And at this one it has stopped changing. */
    uint64_t look;
} file_state;

struct file_watch {
    smuck_session *session;
    atomic_bool is_looking; /**< While it is, the rest is the worker's. */
    ARRAY(file_use) uses;
    GHashTable *states; /**< By file. */
    uint64_t looks;
};

/** One reload, as it passes between the worker and the conductor. */
typedef struct {
    const file_use *use;
    smuck_changes *changes;
    change_plan *plan;
    smuck_score *before;
    score_reload *score;
    piece *script;
    bool is_script;
    bool is_gone;
} reload;

static bool is_still_there(const file_use *use)
{
    return g_hash_table_contains(use->session->watched, use->piece) &&
           use->piece->options == use->options;
}

/** Null for a playhead that a script made. */
static list_entry *entry_of(const piece *subject)
{
    ARRAY_EACH (each, subject->session->pieces->entries) {
        if ((*each)->piece == subject) {
            return *each;
        }
    }
    return NULL;
}

static smuck_status begin_reload(smuck_session *session, void *context, smuck_error *error)
{
    (void)session;
    reload *self = context;
    piece *subject = self->use->piece;
    self->is_gone = !is_still_there(self->use);
    if (!self->is_gone && self->changes) {
        self->plan = change_plan_new(self->changes, &(piece_array){&subject, 1}, error);
        return self->plan ? SMUCK_OK : error->status;
    }
    self->is_script = !self->is_gone && !subject->head;
    self->before = self->is_gone || self->is_script ? NULL : score_piece_written(subject, false);
    return SMUCK_OK;
}

static void adopt_score(void *context, bool due)
{
    (void)due; /* The piece has the saved score already, so a cancelled wait is only cut short. */
    file_use *use = context;
    if (is_still_there(use)) {
        score_piece_adopt(use->piece);
    }
    smuck_options_free(use->options);
    g_free(use);
}

static void queue_score(smuck_session *session, reload *self, bool is_listed)
{
    piece *subject = self->use->piece;
    score_piece_queue(subject, g_steal_pointer(&self->score));
    file_use *use = g_new(file_use, 1);
    *use = (file_use){session, subject, options_retain(subject->options)};
    quantized_action action = {adopt_score, use};
    g_snprintf(action.command.text, sizeof action.command.text, "reload --at bar");
    if (!is_listed || !playhead_is_moving(subject->head) ||
        launch_queue_add(session->launches, (grid){GRID_BAR}, subject->head, action, NULL)) {
        adopt_score(use, true);
    }
}

static smuck_status replace_script(reload *self, const list_entry *listed, smuck_error *error)
{
    char id[24];
    g_snprintf(id, sizeof id, "%" G_GUINT64_FORMAT, listed->id);
    const smuck_when bar = {"bar", .with = "metronome"};
    const piece_label label = listed->label;
    return session_add_loaded(listed->list->session, g_steal_pointer(&self->script), &label, id,
                              listed->state == SMUCK_PIECE_PLAYING ? &bar : NULL, error)
               ? SMUCK_OK
               : error->status;
}

static smuck_status finish_reload(smuck_session *session, void *context, smuck_error *error)
{
    reload *self = context;
    piece *subject = self->use->piece;
    self->is_gone = !is_still_there(self->use);
    if (self->is_gone) {
        return SMUCK_OK;
    }
    list_entry *listed = entry_of(subject);
    if (self->script) {
        return listed ? replace_script(self, listed, error) : SMUCK_OK;
    }
    if (self->score) {
        queue_score(session, self, listed);
    } else if (change_plan_apply(self->plan, &(piece_array){&subject, 1}, error)) {
        return error->status;
    }
    if (listed && entry_state(listed) == SMUCK_PIECE_ENDED) {
        entry_resume(listed);
    }
    return SMUCK_OK;
}

static smuck_status load(smuck_session *session, reload *self, smuck_error *error)
{
    if (self->plan) {
        return change_plan_load(self->plan, error);
    }
    if (self->is_script) {
        smuck_options *options = options_copy(self->use->options, NULL, error);
        self->script = options ? piece_load(session, options, error) : NULL;
        smuck_options_free(options);
    } else {
        self->score = score_reload_new(session, self->use->options, self->before, error);
    }
    return self->script || self->score ? SMUCK_OK : error->status;
}

/** Reloads a file for one piece. `uses` are that piece's, from the first use of the file on. */
static void reload_file(smuck_session *session, const file_use *uses, const file_use *end)
{
    reload self = {uses, uses->path ? smuck_changes_new(NULL) : NULL};
    for (const file_use *use = uses; self.changes && use < end; use++) {
        if (use->piece == uses->piece && use->path && strcmp(use->file, uses->file) == 0 &&
            !smuck_changes_set(self.changes, use->path, use->file)) {
            ARRAY_LAST(self.changes->list).is_from_score = use->is_from_score;
            self.changes->seed = (uint64_t)option_number(use->options, "seed", 0);
            self.changes->fade = crossfade_seconds;
        }
    }
    smuck_error error;
    const bool failed = session_call(session, begin_reload, &self, &error) ||
                        (!self.is_gone && (load(session, &self, &error) ||
                                           session_call(session, finish_reload, &self, &error)));
    if (failed) {
        session_log(session, "%s\n%s plays on as it was", error.message, uses->file);
    } else if (!self.is_gone) {
        session_log(session, "%s is reloaded", uses->file);
    }
    smuck_changes_free(self.changes);
    change_plan_free(self.plan);
    smuck_score_free(self.before);
    score_reload_free(self.score);
    piece_free(self.script);
}

/** True once for each save, whether the file was written in place or replaced. */
static bool was_saved(file_watch *self, const file_use *use)
{
    const char *file = use->file;
    file_state *state = g_hash_table_lookup(self->states, file);
    struct stat now;
    if (state && state->look == self->looks) {
        return state->is_saved;
    }
    /* An editor may be between taking the old one away and writing the new. */
    const bool exists = stat(file, &now) == 0 && S_ISREG(now.st_mode);
    if (!state && exists) {
        const int64_t written =
            (int64_t)now.st_ctim.tv_sec * G_USEC_PER_SEC + now.st_ctim.tv_nsec / 1000;
        state =
            g_memdup2(&(file_state){written > use->since ? (struct stat){0} : now}, sizeof *state);
        g_hash_table_insert(self->states, g_strdup(file), state);
    }
    if (!state) {
        return false;
    }
    state->look = self->looks;
    state->is_saved = false;
    if (exists) {
        const struct stat *seen = &state->seen;
        const bool changed = now.st_ino != seen->st_ino || now.st_size != seen->st_size ||
                             now.st_ctim.tv_sec != seen->st_ctim.tv_sec ||
                             now.st_ctim.tv_nsec != seen->st_ctim.tv_nsec;
        *state = (file_state){now, changed, state->is_unsettled && !changed, self->looks};
    }
    return state->is_saved;
}

static bool repeats_earlier(const file_use *first, const file_use *use)
{
    for (const file_use *each = use; each-- > first && each->piece == use->piece;) {
        if (strcmp(each->file, use->file) == 0) {
            return true;
        }
    }
    return false;
}

static gboolean is_out_of_use(void *file, void *state, void *self)
{
    (void)file;
    return ((file_state *)state)->look != ((file_watch *)self)->looks;
}

static void look_at_files(void *context)
{
    file_watch *self = context;
    self->looks++;
    ARRAY_EACH (use, self->uses) {
        if (was_saved(self, use) && !repeats_earlier(self->uses.items, use)) {
            reload_file(self->session, use, self->uses.items + self->uses.count);
        }
    }
    g_hash_table_foreach_remove(self->states, is_out_of_use, self);
    ARRAY_EACH (use, self->uses) {
        smuck_options_free(use->options);
        g_free(use->file);
        g_free(use->path);
    }
    self->uses.count = 0;
    self->is_looking = false;
}

static void add_use(file_watch *self, piece *user, const char *path, const piece_source *source)
{
    (void)ARRAY_PUSH(self->uses, (file_use){self->session, user, options_retain(user->options),
                                            g_strdup(source->text), g_strdup(path),
                                            source->is_from_score, source->since});
}

static void list_uses(void *key, void *value, void *context)
{
    (void)value;
    piece *user = key;
    GHashTableIter each;
    void *name = NULL;
    void *found = NULL;
    for (g_hash_table_iter_init(&each, user->files); g_hash_table_iter_next(&each, &name, NULL);) {
        add_use(context, user, NULL, &(piece_source){name, false, user->since});
    }
    for (g_hash_table_iter_init(&each, user->sources);
         g_hash_table_iter_next(&each, &name, &found);) {
        /* A script cannot change its instrument, so it is loaded anew. */
        const bool is_whole = !user->head && !path_is_curve(name);
        if (strchr(((piece_source *)found)->text, '.')) {
            add_use(context, user, is_whole ? NULL : name, found);
        }
    }
}

static void look(void *context)
{
    file_watch *self = context;
    smuck_session *session = self->session;
    if (g_hash_table_size(session->watched) == 0 ||
        (session->is_empty && session->mode != SMUCK_SESSION_SERVER)) {
        return;
    }
    if (!atomic_exchange(&self->is_looking, true)) {
        g_hash_table_foreach(session->watched, list_uses, self);
        worker_pool_add(&session->workers, look_at_files, self);
    }
    const double samples = look_seconds * smuck_engine_sample_rate(session->engine);
    smuck_task_schedule(session->watch_timer,
                        smuck_engine_now(session->engine) + nearest_sample(samples));
}

file_watch *file_watch_new(smuck_session *session)
{
    file_watch *self = g_new0(file_watch, 1);
    self->session = session;
    self->states = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    session->watched = g_hash_table_new(NULL, NULL);
    session->watch_timer = smuck_task_new(session->engine, look, self);
    if (!session->watch_timer) {
        g_clear_pointer(&self, file_watch_free);
    }
    return self;
}

void file_watch_free(file_watch *self)
{
    if (self) {
        smuck_task_free(self->session->watch_timer);
        g_hash_table_destroy(self->session->watched);
        g_hash_table_destroy(self->states);
        ARRAY_FREE(self->uses);
        g_free(self);
    }
}
