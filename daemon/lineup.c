#include "lineup.h"

#include "report.h"

#include <support/decimal.h>

#include <limits.h>

enum { MAX_ENTRIES = 10000 };

billing billing_of(const char *source)
{
    billing made = {0};
    const size_t size = strlen(source);
    const size_t cut = size < sizeof made.source ? 0 : size - sizeof made.source + 1;
    printable(source + cut, made.source, sizeof made.source);
    const char *slash = strrchr(source, '/');
    printable(slash ? slash + 1 : source, made.name, sizeof made.name);
    char *dot = strrchr(made.name, '.');
    if (dot && dot != made.name) {
        *dot = '\0';
    }
    return made;
}

static void sweep(void *context)
{
    lineup *self = context;
    while (self->leaving.count > 0) {
        piece *gone = self->leaving.items[--self->leaving.count];
        smuck_score *score = smuck_playhead_score(gone->head);
        if (ARRAY_PUSH(self->litter, score)) {
            smuck_score_retain(score);
        }
        g_hash_table_remove(self->ids_by_head, gone->head);
        gone->kind->free(gone);
    }
}

/** Room in `leaving` was reserved when the piece was listed. A script's hooks may do anything. */
static void retire(lineup *self, piece *old)
{
    old->finished = NULL;
    if (!old->head) {
        old->kind->free(old);
        return;
    }
    old->kind->suspend(old);
    self->leaving.items[self->leaving.count++] = old;
    smuck_task_schedule(self->sweep, smuck_engine_now(self->stage->engine));
}

static size_t place_of(const lineup *self, uint64_t id)
{
    size_t low = 0;
    for (size_t high = self->entries.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (self->entries.items[middle]->id < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

entry *lineup_find(const lineup *self, uint64_t id)
{
    const size_t place = place_of(self, id);
    return place < self->entries.count && self->entries.items[place]->id == id
               ? self->entries.items[place]
               : NULL;
}

uint64_t lineup_id_of(const lineup *self, const smuck_playhead *head)
{
    return GPOINTER_TO_SIZE(g_hash_table_lookup(self->ids_by_head, head));
}

void entry_remove(entry *self)
{
    lineup *list = self->lineup;
    piece *old = self->piece;
    ARRAY_ERASE(list->entries, place_of(list, self->id), 1);
    smuck_task_free(self->curtain);
    free(self);
    retire(list, old);
}

static void finish(void *context)
{
    entry *self = context;
    if (self->successors > 0 || self->piece->lingers) {
        self->state = ENTRY_ENDED;
    } else {
        entry_remove(self);
    }
}

static void drop_curtain(void *context)
{
    entry *self = context;
    if (self->successors > 0) {
        entry_suspend(self);
    } else {
        entry_remove(self);
    }
}

static void seat(entry *self, piece *prepared)
{
    self->piece = prepared;
    self->state = ENTRY_WAITING;
    self->started = -1;
    prepared->finished = finish;
    prepared->owner = self;
    if (prepared->head) {
        g_hash_table_insert(self->lineup->ids_by_head, prepared->head, GSIZE_TO_POINTER(self->id));
    }
    smuck_task_cancel(self->curtain);
}

static bool make_room_to_leave(lineup *self)
{
    return ARRAY_RESERVE(self->leaving, self->leaving.count + self->entries.count + 1);
}

entry *lineup_add(lineup *self, piece *prepared, billing billed, smuck_error *error)
{
    const bool is_full = self->entries.count >= MAX_ENTRIES;
    entry *added = is_full ? NULL : malloc(sizeof *added);
    smuck_task *curtain = added ? smuck_task_new(self->stage->engine, drop_curtain, added) : NULL;
    if (curtain && make_room_to_leave(self) && ARRAY_PUSH(self->entries, added)) {
        *added = (entry){self, ++self->last_id, billed, .curtain = curtain};
        seat(added, prepared);
        return added;
    }
    smuck_task_free(curtain);
    free(added);
    prepared->kind->free(prepared);
    if (is_full) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "the daemon has %d pieces already", MAX_ENTRIES);
    } else {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return NULL;
}

void entry_start(entry *self)
{
    const smuck_engine *engine = self->lineup->stage->engine;
    if (self->state != ENTRY_WAITING) {
        return;
    }
    self->state = ENTRY_PLAYING;
    self->started = smuck_engine_now(engine);
    if (self->billing.duration > 0) {
        const double samples = self->billing.duration * smuck_engine_sample_rate(engine);
        smuck_task_schedule(self->curtain, self->started + nearest_sample(samples));
    }
    self->piece->kind->start(self->piece);
}

void entry_replace(entry *self, piece *prepared, billing billed)
{
    lineup *list = self->lineup;
    const uint64_t id = self->id;
    piece *old = self->piece;
    if (!make_room_to_leave(list)) {
        prepared->kind->free(prepared);
        report("%s: out of memory", billed.source);
        return;
    }
    memcpy(billed.name, self->billing.name, sizeof billed.name);
    self->billing = billed;
    seat(self, prepared);
    retire(list, old);
    if (lineup_find(list, id)) {
        entry_start(self);
    }
}

void entry_suspend(entry *self)
{
    if (self->state == ENTRY_SUSPENDED) {
        return;
    }
    self->state = ENTRY_SUSPENDED;
    if (self->started >= 0) {
        self->piece->kind->suspend(self->piece);
    }
}

void entry_resume(entry *self)
{
    if (self->state == ENTRY_SUSPENDED && self->started < 0) {
        self->state = ENTRY_WAITING;
        entry_start(self);
    } else if (self->state == ENTRY_SUSPENDED ||
               (self->state == ENTRY_ENDED && self->piece->head)) {
        self->state = ENTRY_PLAYING;
        self->piece->kind->resume(self->piece);
    }
}

const char *entry_state_name(const entry *self)
{
    static const char *const names[] = {"waiting", "playing", "suspended", "ended"};
    const smuck_playhead *head = self->piece->head;
    const bool was_set_going = head && smuck_playhead_transport(head) == SMUCK_PLAYING;
    return names[was_set_going ? ENTRY_PLAYING : self->state];
}

smuck_status lineup_select(const lineup *self, const char *target, id_list *ids, smuck_error *error)
{
    const bool everyone = strcmp(target, "all") == 0;
    long id = 0;
    if (decimal_parse_integer(target, 1, LONG_MAX, &id) && lineup_find(self, (uint64_t)id)) {
        return smuck_check(error, ARRAY_PUSH(*ids, (uint64_t)id) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    const size_t before = ids->count;
    for (size_t i = 0; id == 0 && i < self->entries.count; i++) {
        const entry *each = self->entries.items[i];
        if ((everyone || strcmp(target, each->billing.name) == 0) && !ARRAY_PUSH(*ids, each->id)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    return everyone || ids->count > before
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_INPUT,
                            "there is no piece '%s'; 'smuck status' lists them", target);
}

entry *lineup_select_one(const lineup *self, const char *target, smuck_error *error)
{
    id_list ids = {0};
    const smuck_status status = lineup_select(self, target, &ids, error);
    entry *found = !status && ids.count == 1 ? lineup_find(self, ids.items[0]) : NULL;
    if (!status && !found) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "'%s' names %zu pieces; give one's id", target,
                   ids.count);
    }
    ARRAY_FREE(ids);
    return found;
}

static uint64_t add_for_script(void *context, piece *loaded, const char *source, const char *target,
                               smuck_error *error)
{
    lineup *self = context;
    entry *old = target ? lineup_select_one(self, target, error) : NULL;
    if ((target && !old) || loaded->kind->prepare(loaded, error)) {
        loaded->kind->free(loaded);
        return 0;
    }
    entry *listed = old ? old : lineup_add(self, loaded, billing_of(source), error);
    const uint64_t id = listed ? listed->id : 0;
    if (old) {
        entry_replace(old, loaded, billing_of(source));
    } else if (listed) {
        entry_start(listed);
    }
    return id;
}

static smuck_status order_for_script(void *context, roster_order what, const char *target,
                                     smuck_error *error)
{
    static void (*const verbs[])(entry *) = {[ROSTER_REMOVE] = entry_remove,
                                             [ROSTER_SUSPEND] = entry_suspend,
                                             [ROSTER_RESUME] = entry_resume};
    const lineup *self = context;
    id_list ids = {0};
    const smuck_status status = lineup_select(self, target, &ids, error);
    for (size_t i = 0; !status && i < ids.count; i++) {
        entry *found = lineup_find(self, ids.items[i]);
        if (found) {
            verbs[what](found);
        }
    }
    ARRAY_FREE(ids);
    return status;
}

static piece *find_for_script(void *context, const char *target, smuck_error *error)
{
    const entry *found = lineup_select_one(context, target, error);
    return found ? found->piece : NULL;
}

bool lineup_open(lineup *self, stage *on)
{
    *self = (lineup){on, {add_for_script, order_for_script, find_for_script, self}};
    self->ids_by_head = g_hash_table_new(NULL, NULL);
    self->sweep = smuck_task_new(on->engine, sweep, self);
    on->roster = &self->roster;
    return self->sweep;
}

void lineup_clear(lineup *self)
{
    while (self->entries.count > 0) {
        entry_remove(ARRAY_LAST(self->entries));
    }
}

void lineup_close(lineup *self)
{
    lineup_clear(self);
    sweep(self);
    ARRAY_EACH (score, self->litter) {
        smuck_score_free(*score);
    }
    ARRAY_FREE(self->litter);
    ARRAY_FREE(self->leaving);
    ARRAY_FREE(self->entries);
    smuck_task_free(self->sweep);
    g_hash_table_destroy(self->ids_by_head);
    self->stage->roster = NULL;
}
