#include <session/piece_list.h>

#include "event_stream.h"

#include <support/decimal.h>
#include <support/printable.h>

#include <limits.h>

enum { MAX_ENTRIES = 10000 };

smuck_status piece_label_of(const smuck_options *options, piece_label *label, smuck_error *error)
{
    const char *name = option_text(options, "name");
    if (name && (strlen(name) >= sizeof label->name || strcmp(name, "all") == 0 ||
                 strcmp(name, "metronome") == 0 || (*name && !name[strspn(name, "0123456789")]))) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "a name has under %zu bytes, and is not a number, all or metronome",
                          sizeof label->name);
    }
    *label = (piece_label){"text"};
    const char *path = options->source ? options->source : options_input(options);
    if (path) {
        const size_t size = strlen(path);
        const size_t cut = size < sizeof label->source ? 0 : size - sizeof label->source + 1;
        printable(path + cut, label->source, sizeof label->source);
        const char *slash = strrchr(path, '/');
        char *dot =
            strrchr(printable(slash ? slash + 1 : path, label->name, sizeof label->name), '.');
        if (dot && dot != label->name) {
            *dot = '\0';
        }
    } else {
        const char *text = option_text(options, option_text(options, "text") ? "text" : "pitches");
        printable(text ? text : "", label->source, sizeof label->source);
    }
    if (name && *name) {
        printable(name, label->name, sizeof label->name);
    }
    return SMUCK_OK;
}

static size_t place_of(const piece_list *self, uint64_t id)
{
    return ARRAY_SEARCH(entry, self->entries, (*entry)->id < id);
}

list_entry *piece_list_find(const piece_list *self, uint64_t id)
{
    const size_t place = place_of(self, id);
    return place < self->entries.count && self->entries.items[place]->id == id
               ? self->entries.items[place]
               : NULL;
}

static bool has_lost_targets(const quantized_action *action, const void *list)
{
    for (size_t i = 0; action->targets && i < action->targets->count; i++) {
        if (piece_list_find(list, action->targets->items[i])) {
            return false;
        }
    }
    return action->targets && action->targets->count > 0;
}

static void free_leaving(piece_list *self)
{
    while (self->leaving.head) {
        piece *gone = g_queue_pop_head(&self->leaving);
        event_stream_name_playhead(self->session->events, gone->head, 0);
        piece_free(gone);
    }
}

/** A script that a command was given stays, with its drones, until all that it added has ended. */
static bool waits_for_others(const list_entry *self)
{
    return self->list->session->has_main_piece && self->id == MAIN_PIECE_ID && !self->piece->head &&
           self->list->entries.count > 1;
}

static bool is_kept(const list_entry *self)
{
    return self->successors > 0 || self->piece->is_kept_at_end || waits_for_others(self);
}

/** What follows a removal, left for later in the sample so that nothing vanishes under its user. */
static void finish_removals(void *context)
{
    piece_list *self = context;
    free_leaving(self);
    launch_queue_cancel(self->session->launches, has_lost_targets, self);
    list_entry *first = piece_list_find(self, MAIN_PIECE_ID);
    if (first && first->state == SMUCK_PIECE_ENDED && !first->piece->head && !is_kept(first)) {
        entry_remove(first);
    }
    self->session->is_empty = self->entries.count == 0;
    if (self->session->is_empty && self->session->has_main_piece) {
        smuck_task_cancel(self->session->duration_timer);
    }
}

static void retire(piece_list *self, piece *old)
{
    old->finished = NULL;
    if (old->head) {
        old->kind->suspend(old);
        g_queue_push_tail(&self->leaving, old);
    }
    smuck_task_schedule(self->after_removal, 0);
    if (!old->head) {
        piece_free(old);
    }
}

static void set_state(list_entry *self, smuck_piece_state state)
{
    self->state = state;
    event_stream_add_state(self->list->session->events, self->id, state);
}

void entry_remove(list_entry *self)
{
    piece_list *list = self->list;
    piece *old = self->piece;
    set_state(self, SMUCK_PIECE_REMOVED);
    const size_t place = place_of(list, self->id);
    ARRAY_ERASE(list->entries, place, 1);
    /* What a script added passes to the script that added it. */
    for (size_t i = place; !old->head && self->label.parent && i < list->entries.count; i++) {
        piece_label *later = &list->entries.items[i]->label;
        later->parent = later->parent == self->id ? self->label.parent : later->parent;
    }
    smuck_task_free(self->duration_timer);
    g_free(self);
    retire(list, old);
}

static void notice_end(void *context)
{
    list_entry *self = context;
    if (is_kept(self)) {
        set_state(self, SMUCK_PIECE_ENDED);
    } else {
        entry_remove(self);
    }
}

static void end_duration(void *context)
{
    list_entry *self = context;
    self->is_overdue = true;
    (self->successors > 0 ? entry_suspend : entry_remove)(self);
}

void entry_lose_successor(list_entry *self)
{
    if (--self->successors == 0 &&
        (self->is_overdue || (entry_state(self) == SMUCK_PIECE_ENDED && !is_kept(self)))) {
        entry_remove(self);
    }
}

static void take_piece(list_entry *self, piece *prepared)
{
    self->piece = prepared;
    self->state = SMUCK_PIECE_WAITING;
    self->started = -1;
    self->is_overdue = false;
    prepared->finished = notice_end;
    prepared->owner = self;
    if (prepared->head) {
        event_stream_name_playhead(self->list->session->events, prepared->head, self->id);
    }
    smuck_task_cancel(self->duration_timer);
}

list_entry *piece_list_add(piece_list *self, piece *prepared, const piece_label *label,
                           smuck_error *error)
{
    const bool is_full = self->entries.count >= MAX_ENTRIES;
    list_entry *added = g_new(list_entry, 1);
    smuck_task *timer = is_full ? NULL : smuck_task_new(self->session->engine, end_duration, added);
    if (timer && ARRAY_PUSH(self->entries, added)) {
        *added = (list_entry){self, ++self->last_id, *label, .duration_timer = timer};
        self->session->is_empty = false;
        take_piece(added, prepared);
        set_state(added, SMUCK_PIECE_WAITING);
        return added;
    }
    smuck_task_free(timer);
    g_free(added);
    piece_free(prepared);
    if (is_full) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "there are %d pieces already", MAX_ENTRIES);
    } else {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return NULL;
}

static bool clock_is_free(const piece_list *self)
{
    ARRAY_EACH (each, self->entries) {
        smuck_playhead *head = (*each)->piece->head;
        if ((*each)->started >= 0 && (!head || playhead_number(head, "sync") != 0)) {
            return false;
        }
    }
    return true;
}

void entry_start(list_entry *self)
{
    const smuck_engine *engine = self->list->session->engine;
    if (self->state != SMUCK_PIECE_WAITING) {
        return;
    }
    self->piece->may_set_clock = self->piece->is_patch && clock_is_free(self->list);
    set_state(self, SMUCK_PIECE_PLAYING);
    self->started = smuck_engine_now(engine);
    const int sample_rate = smuck_engine_sample_rate(engine);
    const double duration = option_seconds(self->piece->options, "duration", sample_rate, 0);
    if (duration > 0) {
        smuck_task_schedule(self->duration_timer,
                            self->started + nearest_sample(duration * sample_rate));
    }
    self->piece->kind->start(self->piece);
}

void entry_replace(list_entry *self, piece *prepared, const piece_label *label)
{
    piece_list *list = self->list;
    const uint64_t id = self->id;
    const bool stays_suspended = label->is_reload && self->state == SMUCK_PIECE_SUSPENDED;
    piece *old = self->piece;
    memcpy(self->label.source, label->source, sizeof label->source);
    take_piece(self, prepared);
    retire(list, old);
    for (uint64_t next = id + 1; label->is_reload && place_of(list, next) < list->entries.count;) {
        list_entry *later = list->entries.items[place_of(list, next)];
        next = later->id + 1;
        if (later->label.parent == id) {
            entry_remove(later);
        }
    }
    if (piece_list_find(list, id)) {
        (stays_suspended ? entry_suspend : entry_start)(self);
    }
}

void entry_suspend(list_entry *self)
{
    if (entry_state(self) != SMUCK_PIECE_SUSPENDED) {
        set_state(self, SMUCK_PIECE_SUSPENDED);
        if (self->started >= 0) {
            self->piece->kind->suspend(self->piece);
        }
    }
}

void entry_resume(list_entry *self)
{
    if (self->state == SMUCK_PIECE_SUSPENDED && self->started < 0) {
        self->state = SMUCK_PIECE_WAITING;
        entry_start(self);
    } else if (self->state == SMUCK_PIECE_SUSPENDED ||
               (self->state == SMUCK_PIECE_ENDED && self->piece->head)) {
        set_state(self, SMUCK_PIECE_PLAYING);
        self->piece->kind->resume(self->piece);
    }
}

smuck_piece_state entry_state(const list_entry *self)
{
    const smuck_playhead *head = self->piece->head;
    return head && smuck_playhead_transport(head) == SMUCK_PLAYING ? SMUCK_PIECE_PLAYING
                                                                   : self->state;
}

void piece_list_act(const piece_list *self, const id_list *ids, entry_action *action)
{
    ARRAY_EACH (id, *ids) {
        list_entry *found = piece_list_find(self, *id);
        if (found) {
            action(found);
        }
    }
}

smuck_status piece_list_select(const piece_list *self, const char *target, id_list *ids,
                               smuck_error *error)
{
    const bool is_all = strcmp(target, "all") == 0;
    long id = 0;
    if (decimal_parse_integer(target, 1, LONG_MAX, &id) && piece_list_find(self, (uint64_t)id)) {
        return smuck_check(error, ARRAY_PUSH(*ids, (uint64_t)id) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    const size_t before = ids->count;
    for (size_t i = 0; id == 0 && i < self->entries.count; i++) {
        const list_entry *each = self->entries.items[i];
        if ((is_all || strcmp(target, each->label.name) == 0) && !ARRAY_PUSH(*ids, each->id)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    const bool is_server = self->session->mode == SMUCK_SESSION_SERVER;
    return is_all || ids->count > before
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_INPUT, "there is no piece '%s'%s", target,
                            is_server ? "; 'smuck status' lists them" : "");
}

list_entry *piece_list_select_one(const piece_list *self, const char *target, smuck_error *error)
{
    id_list ids = {0};
    const smuck_status status = piece_list_select(self, target, &ids, error);
    list_entry *found = !status && ids.count == 1 ? piece_list_find(self, ids.items[0]) : NULL;
    if (!status && !found) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "'%s' names %zu pieces; give one's id", target,
                   ids.count);
    }
    ARRAY_FREE(ids);
    return found;
}

piece_list *piece_list_new(smuck_session *session)
{
    piece_list *self = g_new(piece_list, 1);
    *self = (piece_list){session,
                         .after_removal = smuck_task_new(session->engine, finish_removals, self)};
    return self;
}

void piece_list_clear(piece_list *self)
{
    launch_queue_cancel(self->session->launches, NULL, NULL);
    while (self->entries.count > 0) {
        entry_remove(ARRAY_LAST(self->entries));
    }
}

void piece_list_free(piece_list *self)
{
    if (self) {
        piece_list_clear(self);
        free_leaving(self);
        ARRAY_FREE(self->entries);
        g_free(self);
    }
}
