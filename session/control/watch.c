/*
 * The conductor lists the files that are in use, and a worker polls them and reloads those that
 * were saved. There is one such job at a time, as it waits for the conductor, which may itself be
 * waiting for a worker.
 */
#include "watch.h"

#include <player/queries.h>
#include <session/changes.h>
#include <session/commands.h>
#include <session/instrument_map.h>
#include <session/score_piece.h>

static const double poll_seconds = 0.05;
static const double crossfade_seconds = 0.05;

/** A piece that may have gone. No later piece can have its options, which this retains. */
typedef struct {
    smuck_session *session;
    piece *piece;
    smuck_options *options;
} piece_reference;

/** One use of a file by a piece. */
typedef struct {
    piece_reference user;
    char *path;
    char *file;
    origin_kind kind;
    struct stat loaded;
} file_use;

typedef struct {
    struct stat seen;
    bool is_unsettled; /**< It had changed at the last poll. */
    bool is_saved;     /**< And at this one it has stopped changing. */
} file_state;

struct file_watch {
    smuck_session *session;
    atomic_bool is_polling; /**< While it is, the rest is the worker's. */
    atomic_bool has_rested; /**< Nothing was polled for a while, so `states` are out of date. */
    ARRAY(file_use) uses;
    GHashTable *states; /**< By file, at the last poll. */
};

/** One reload, as it passes between the worker and the conductor. */
typedef struct {
    const file_use *use;
    smuck_changes *changes; /**< Null if the whole piece is loaded anew. */
    change_plan *plan;
    smuck_score *before;
    score_reload *score;
    piece *script;
    bool is_script;
    bool is_gone;
} reload;

/** On the conductor. Null if it has gone. */
static piece *follow(const piece_reference *to)
{
    return g_hash_table_contains(to->session->watched, to->piece) &&
                   to->piece->options == to->options
               ? to->piece
               : NULL;
}

/** Null for a script's playhead, and for a replacement that is waiting for its time. */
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
    piece *subject = follow(&self->use->user);
    self->is_script = subject && !subject->head;
    self->is_gone = !subject || (self->is_script && !entry_of(subject));
    if (subject && self->changes) {
        self->plan = change_plan_new(self->changes, &(piece_array){&subject, 1}, error);
        return self->plan ? SMUCK_OK : error->status;
    }
    self->before = subject && subject->head ? score_piece_written(subject, false) : NULL;
    return SMUCK_OK;
}

static smuck_status load(smuck_session *session, reload *self, smuck_error *error)
{
    const file_use *use = self->use;
    if (self->plan) {
        return change_plan_load(self->plan, error);
    }
    if (!self->is_script) {
        self->score = score_reload_new(session, use->user.options, self->before, error);
        return self->score ? SMUCK_OK : error->status;
    }
    /* The script would find out that an instrument is broken only after it had taken over. */
    if (use->kind == ORIGIN_SCRIPT_INSTRUMENT) {
        smuck_instrument *made =
            instrument_make(session, use->user.options, use->file, NULL, 0, error);
        if (!made) {
            return error->status;
        }
        smuck_instrument_free(made);
    }
    g_autoptr(smuck_options) options = options_copy(use->user.options, NULL);
    self->script = piece_load(session, options, error);
    return self->script ? SMUCK_OK : error->status;
}

typedef struct {
    piece_reference taker;
    uint64_t id;
    id_list targets;
} adoption;

static void adopt_score(void *context, bool due)
{
    (void)due; /* The piece has the saved score already, so a cancelled wait is only cut short. */
    adoption *self = context;
    if (follow(&self->taker)) {
        score_piece_adopt(self->taker.piece);
    }
    smuck_options_free(self->taker.options);
    g_free(self);
}

static void queue_score(reload *self, piece *subject, const list_entry *listed)
{
    score_piece_queue(subject, g_steal_pointer(&self->score));
    adoption *later = g_new(adoption, 1);
    *later = (adoption){self->use->user, listed ? listed->id : 0, {&later->id, 1}};
    options_retain(subject->options);
    quantized_action action = {adopt_score, later, &later->targets};
    g_snprintf(action.command.text, sizeof action.command.text, "reload %s --at bar",
               listed ? listed->label.name : "");
    if (!listed || !playhead_is_moving(subject->head) ||
        launch_queue_add(subject->session->launches, (grid){GRID_BAR}, subject->head, action,
                         NULL)) {
        adopt_score(later, true);
    }
}

static smuck_status finish_reload(smuck_session *session, void *context, smuck_error *error)
{
    reload *self = context;
    piece *subject = follow(&self->use->user);
    list_entry *listed = subject ? entry_of(subject) : NULL;
    self->is_gone = !subject || (self->script && !listed);
    if (self->script && listed) {
        g_autofree char *id = g_strdup_printf("%" G_GUINT64_FORMAT, listed->id);
        const smuck_when bar = {"bar", .with = "metronome"};
        piece_label label = listed->label;
        label.is_reload = true;
        return session_add_loaded(session, g_steal_pointer(&self->script), &label, id,
                                  listed->state == SMUCK_PIECE_PLAYING ? &bar : NULL, error)
                   ? SMUCK_OK
                   : error->status;
    }
    if (subject && self->score) {
        queue_score(self, subject, listed);
    } else if (subject && self->plan &&
               change_plan_apply(self->plan, &(piece_array){&subject, 1}, error)) {
        return error->status;
    }
    if (listed && entry_state(listed) == SMUCK_PIECE_ENDED) {
        entry_resume(listed);
    }
    return SMUCK_OK;
}

/** Reloads the file of `first` for its piece, whose other uses of it follow up to `end`. */
static void reload_file(const file_use *first, const file_use *end)
{
    smuck_session *session = first->user.session;
    reload self = {first, first->kind < ORIGIN_PIECE ? smuck_changes_new(NULL) : NULL};
    for (const file_use *use = first; self.changes && use < end; use++) {
        smuck_changes_set(self.changes, use->path, use->file);
        ARRAY_LAST(self.changes->list).is_from_score = use->kind == ORIGIN_PART;
        self.changes->seed = (uint64_t)option_number(use->user.options, "seed", 0);
        self.changes->fade = crossfade_seconds;
    }
    smuck_error error;
    const bool failed = session_call(session, begin_reload, &self, &error) ||
                        (!self.is_gone && (load(session, &self, &error) ||
                                           session_call(session, finish_reload, &self, &error)));
    if (failed) {
        session_log(session, "%s\n%s plays on as it was", error.message, first->file);
    } else if (!self.is_gone) {
        session_log(session, "%s is reloaded", first->file);
    }
    smuck_changes_free(self.changes);
    change_plan_free(self.plan);
    smuck_score_free(self.before);
    score_reload_free(self.score);
    piece_free(self.script);
}

/** A save counts once the file has stopped changing, be it written in place or replaced. */
static file_state poll_file(const char *file, file_state before)
{
    struct stat now;
    /* An editor may be between taking the old one away and writing the new. */
    if (stat(file, &now) != 0) {
        return (file_state){before.seen, before.is_unsettled};
    }
    const bool changed = now.st_ino != before.seen.st_ino || now.st_size != before.seen.st_size ||
                         now.st_ctim.tv_sec != before.seen.st_ctim.tv_sec ||
                         now.st_ctim.tv_nsec != before.seen.st_ctim.tv_nsec;
    return (file_state){now, changed, before.is_unsettled && !changed};
}

/** Puts a piece's uses of one file together, with one that loads the whole piece first. */
static int compare_uses(const void *a, const void *b)
{
    const file_use *first = a;
    const file_use *second = b;
    const int by_piece = ORDER_OF((uintptr_t)first->user.piece, (uintptr_t)second->user.piece);
    const int by_file = by_piece ? by_piece : strcmp(first->file, second->file);
    return by_file ? by_file : ORDER_OF(second->kind, first->kind);
}

static void poll_files(void *context)
{
    file_watch *self = context;
    g_autoptr(GHashTable) earlier = self->states;
    const bool has_rested = atomic_exchange(&self->has_rested, false);
    self->states = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    ARRAY_SORT(self->uses, compare_uses);
    const file_use *uses = self->uses.items;
    for (size_t i = 0, end = 0; i < self->uses.count; i = end) {
        while (end < self->uses.count && uses[end].user.piece == uses[i].user.piece &&
               strcmp(uses[end].file, uses[i].file) == 0) {
            end++;
        }
        file_state *state = g_hash_table_lookup(self->states, uses[i].file);
        if (!state) {
            state = g_new(file_state, 1);
            const file_state *before =
                has_rested ? NULL : g_hash_table_lookup(earlier, uses[i].file);
            *state = poll_file(uses[i].file, before ? *before : (file_state){uses[i].loaded});
            g_hash_table_insert(self->states, g_strdup(uses[i].file), state);
        }
        if (state->is_saved) {
            reload_file(&uses[i], &uses[end]);
        }
    }
    ARRAY_EACH (use, self->uses) {
        smuck_options_free(use->user.options);
        g_free(use->file);
        g_free(use->path);
    }
    self->uses.count = 0;
    self->is_polling = false;
}

static void list_uses(void *key, void *value, void *context)
{
    (void)value;
    file_watch *self = context;
    piece *user = key;
    GHashTableIter each;
    g_hash_table_iter_init(&each, user->origins);
    for (void *path = NULL, *found = NULL; g_hash_table_iter_next(&each, &path, &found);) {
        const path_origin *origin = found;
        if (S_ISREG(origin->file.st_mode)) {
            (void)ARRAY_PUSH(self->uses,
                             (file_use){{self->session, user, options_retain(user->options)},
                                        g_strdup(path),
                                        g_strdup(origin->text),
                                        origin->kind,
                                        origin->file});
        }
    }
}

static void start_poll(void *context)
{
    file_watch *self = context;
    smuck_session *session = self->session;
    if (g_hash_table_size(session->watched) == 0 ||
        (session->is_empty && session->mode != SMUCK_SESSION_SERVER)) {
        self->has_rested = true;
        return;
    }
    if (!atomic_exchange(&self->is_polling, true)) {
        g_hash_table_foreach(session->watched, list_uses, self);
        worker_pool_add(&session->workers, poll_files, self);
    }
    const double samples = poll_seconds * smuck_engine_sample_rate(session->engine);
    smuck_task_schedule(session->watch_timer,
                        smuck_engine_now(session->engine) + nearest_sample(samples));
}

file_watch *file_watch_new(smuck_session *session)
{
    file_watch *self = g_new(file_watch, 1);
    *self = (file_watch){session, .states = g_hash_table_new(g_str_hash, g_str_equal)};
    session->watched = g_hash_table_new(NULL, NULL);
    session->watch_timer = smuck_task_new(session->engine, start_poll, self);
    return self;
}

void file_watch_free(file_watch *self)
{
    if (self) {
        g_hash_table_destroy(self->session->watched);
        g_hash_table_destroy(self->states);
        ARRAY_FREE(self->uses);
        g_free(self);
    }
}
