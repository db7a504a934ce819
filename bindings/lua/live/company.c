#include "company.h"

#include <inttypes.h>

/** How often a live company looks whether all that is left are waits that nothing can end. */
static const double look_seconds = 0.1;

typedef struct {
    company *company;
    piece *piece;
    char id[24];
    char *name;
    bool is_suspended;
} member;

struct company {
    roster roster;
    script *founder;
    member first;
    GQueue others;
    uint64_t last_id;
    smuck_task *look;
    bool is_ordering; /**< A script, and not the command, is suspending or resuming the founder. */
};

/** A file's name without its folder and its extension. */
static char *name_for(const char *source)
{
    char *name = g_path_get_basename(source);
    char *dot = strrchr(name, '.');
    if (dot && dot > name) {
        *dot = '\0';
    }
    return name;
}

static bool answers_to(const member *one, const char *target)
{
    return strcmp(one->id, target) == 0 || strcmp(one->name, target) == 0;
}

static member *find_member(company *self, const char *target, smuck_error *error)
{
    for (const GList *link = self->others.tail; link; link = link->prev) {
        if (answers_to(link->data, target)) {
            return link->data;
        }
    }
    if (answers_to(&self->first, target) && !self->founder->is_ending) {
        return &self->first;
    }
    smuck_fail(error, SMUCK_ERROR_INPUT, "there is no piece '%s'", target);
    return NULL;
}

static void dismiss(company *self, member *leaving)
{
    if (leaving == &self->first) {
        self->founder->runtime->end_script(self->founder);
        return;
    }
    g_queue_remove(&self->others, leaving);
    self->founder->piece.failed |= leaving->piece->failed;
    leaving->piece->kind->free(leaving->piece);
    g_free(leaving->name);
    free(leaving);
    script_check_done(self->founder);
}

static void notice_end(void *context)
{
    member *ended = context;
    dismiss(ended->company, ended);
}

static uint64_t add(void *context, piece *loaded, const char *source, const char *target,
                    smuck_error *error)
{
    company *self = context;
    member *joining = malloc(sizeof *joining);
    member *replaced = target ? find_member(self, target, error) : NULL;
    if ((target && !replaced) || smuck_check(error, joining ? SMUCK_OK : SMUCK_ERROR_MEMORY) ||
        loaded->kind->prepare(loaded, error) || !joining) {
        loaded->kind->free(loaded);
        free(joining);
        return 0;
    }
    const uint64_t id = replaced ? strtoull(replaced->id, NULL, 10) : ++self->last_id;
    *joining = (member){self, loaded, .name = name_for(source)};
    snprintf(joining->id, sizeof joining->id, "%" PRIu64, id);
    loaded->finished = notice_end;
    loaded->owner = joining;
    if (replaced) {
        dismiss(self, replaced);
    }
    g_queue_push_tail(&self->others, joining);
    loaded->kind->start(loaded);
    return id;
}

static void obey(company *self, member *one, roster_order what)
{
    const bool suspends = what == ROSTER_SUSPEND;
    if (what == ROSTER_REMOVE) {
        dismiss(self, one);
    } else if (one->is_suspended != suspends) {
        one->is_suspended = suspends;
        self->is_ordering = true;
        (suspends ? one->piece->kind->suspend : one->piece->kind->resume)(one->piece);
        self->is_ordering = false;
    }
}

/** A hook may add or remove members meanwhile, so they are found anew by their ids. */
static void order_others(company *self, roster_order what)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_with_free_func(g_free);
    for (const GList *link = self->others.head; link; link = link->next) {
        g_ptr_array_add(ids, g_strdup(((member *)link->data)->id));
    }
    for (guint i = 0; i < ids->len; i++) {
        member *one = find_member(self, ids->pdata[i], NULL);
        if (one) {
            obey(self, one, what);
        }
    }
}

static smuck_status order(void *context, roster_order what, const char *target, smuck_error *error)
{
    company *self = context;
    const bool is_all = strcmp(target, "all") == 0;
    member *one = is_all ? &self->first : find_member(self, target, error);
    if (!one) {
        return error->status;
    }
    if (is_all) {
        order_others(self, what);
    }
    obey(self, one, what);
    return SMUCK_OK;
}

static piece *find(void *context, const char *target, smuck_error *error)
{
    const member *found = find_member(context, target, error);
    return found ? found->piece : NULL;
}

static void look(void *context)
{
    company *self = context;
    const lua_runtime *runtime = self->founder->runtime;
    if (smuck_engine_is_busy(runtime->engine) || self->founder->is_suspended) {
        smuck_task_schedule(self->look, smuck_engine_now(runtime->engine) +
                                            nearest_sample(look_seconds * runtime->sample_rate));
    } else {
        order_others(self, ROSTER_REMOVE);
        self->founder->runtime->end_script(self->founder);
    }
}

bool company_found(script *founder)
{
    lua_runtime *runtime = founder->runtime;
    company *self = malloc(sizeof *self);
    smuck_task *task = self ? smuck_task_new(runtime->engine, look, self) : NULL;
    if (!task) {
        free(self);
        return false;
    }
    *self = (company){
        .roster = {add, order, find, self},
        .founder = founder,
        .first = {self, &founder->piece, "1", name_for(founder->name)},
        .last_id = 1,
        .look = task,
    };
    if (runtime->is_live) {
        smuck_task_schedule(task, nearest_sample(look_seconds * runtime->sample_rate));
    }
    runtime->company = self;
    return true;
}

static company *company_of(const script *founder)
{
    company *self = founder->runtime->company;
    return self && self->founder == founder ? self : NULL;
}

bool company_is_founder(const script *self)
{
    return company_of(self);
}

bool company_detains(const script *self)
{
    return company_of(self) && company_of(self)->others.length > 0;
}

void company_disband(script *self)
{
    company *leaving = company_of(self);
    if (leaving) {
        while (leaving->others.length > 0) {
            order_others(leaving, ROSTER_REMOVE);
        }
        self->runtime->company = NULL;
        smuck_task_free(leaving->look);
        g_free(leaving->first.name);
        free(leaving);
    }
}

void company_follow(script *self, roster_order what)
{
    if (company_of(self) && !company_of(self)->is_ordering) {
        order_others(company_of(self), what);
    }
}

const roster *company_roster(const lua_runtime *runtime)
{
    return runtime->company ? &runtime->company->roster : runtime->stage->roster;
}
