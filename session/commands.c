/* The commands that change a session. Each does its slow work, and then is run now or queued. */
#include <session/commands.h>

#include <player/queries.h>
#include <session/changes.h>
#include <support/printable.h>

enum { MAX_LISTED = 80 };

/** What every command has, from its caller's thread until it has run. */
typedef struct {
    smuck_session *session;
    id_list targets;
    grid when;
    const char *with; /**< These two are its caller's, and last until it is queued. */
    smuck_error *error;
    GString *text;
} command;

/** `*self` is zeroed first. Call command_clear() whatever the result. */
static smuck_status command_init(command *self, smuck_session *session, const char *name,
                                 const smuck_when *when, smuck_error *error)
{
    *self =
        (command){session, .with = when && when->with ? when->with : "", error, g_string_new(name)};
    return grid_parse(when, smuck_engine_sample_rate(session->engine), &self->when, error);
}

static void command_clear(command *self)
{
    ARRAY_FREE(self->targets);
    g_string_free(self->text, true);
}

static void describe_time(command *self, const smuck_when *when)
{
    const char *const names[] = {"at", "offset", "with"};
    const char *const values[] = {when ? when->at : NULL, when ? when->offset : NULL, self->with};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (values[i] && *values[i]) {
            g_string_append_printf(self->text, " --%s %s", names[i], values[i]);
        }
    }
}

static bool keeps_time(const list_entry *candidate)
{
    const smuck_playhead *head = candidate->piece->head;
    return head ? playhead_is_moving(head) : candidate->state == SMUCK_PIECE_PLAYING;
}

/** The one piece that the command is for if that is moving, or else the oldest that is; or null. */
static const list_entry *default_leader(const command *self)
{
    const piece_list *pieces = self->session->pieces;
    const list_entry *subject =
        self->targets.count == 1 ? piece_list_find(pieces, self->targets.items[0]) : NULL;
    if (subject && keeps_time(subject)) {
        return subject;
    }
    ARRAY_EACH (each, pieces->entries) {
        if (keeps_time(*each)) {
            return *each;
        }
    }
    return NULL;
}

/** Finds the playhead to count by. That is null for the clock, which scripts and patches use. */
static smuck_status find_leader(const command *self, smuck_playhead **head, smuck_error *error)
{
    const list_entry *leader = *self->with || grid_is_now(self->when) ? NULL : default_leader(self);
    if (*self->with && strcmp(self->with, "metronome") != 0) {
        leader = piece_list_select_one(self->session->pieces, self->with, error);
        if (!leader) {
            return error->status;
        }
        if (!keeps_time(leader)) {
            return smuck_fail(error, SMUCK_ERROR_INPUT, "'%s' is not moving, so it has no beat",
                              self->with);
        }
    }
    const piece *counted = leader ? leader->piece : NULL;
    const bool is_on_clock =
        !counted || (counted->is_patch && playhead_number(counted->head, "sync") != 0);
    *head = is_on_clock ? NULL : counted->head;
    return SMUCK_OK;
}

/** Has `run` called once with `self`, which it frees: now, at its time, or on failure as not due.
 */
static smuck_status launch(command *self, void (*run)(void *context, bool due), smuck_error *error)
{
    smuck_playhead *head = NULL;
    smuck_status status = find_leader(self, &head, error);
    if (!status && grid_is_now(self->when)) {
        *error = (smuck_error){0};
        self->error = error;
        run(self, true);
        return error->status;
    }
    quantized_action action = {run, self, &self->targets};
    printable(self->text->str, action.command.text, sizeof action.command.text);
    self->error = NULL;
    status = status ? status
                    : launch_queue_add(self->session->launches, self->when, head, action, error);
    if (status) {
        run(self, false);
    }
    return status;
}

typedef struct {
    command command;
    piece *piece; /**< Null once the list has it. */
    piece_label label;
    bool is_listed; /**< It is waiting in the list, or is counted as a successor there. */
} add_command;

static void run_add(void *context, bool due)
{
    add_command *self = context;
    list_entry *listed = self->is_listed ? piece_list_find(self->command.session->pieces,
                                                           self->command.targets.items[0])
                                         : NULL;
    if (listed && self->piece && due) {
        listed->successors--;
        entry_replace(listed, g_steal_pointer(&self->piece), &self->label);
    } else if (listed && self->piece) {
        entry_lose_successor(listed);
    } else if (listed && due) {
        entry_start(listed);
    } else if (listed && listed->started < 0) {
        entry_remove(listed);
    }
    piece_free(self->piece);
    command_clear(&self->command);
    g_free(self);
}

typedef struct {
    add_command *command; /**< Null once the conductor has taken it. */
    const char *target;
    uint64_t id;
} add_call;

static smuck_status launch_add(smuck_session *session, void *context, smuck_error *error)
{
    add_call *call = context;
    add_command *self = g_steal_pointer(&call->command);
    list_entry *listed =
        call->target ? piece_list_select_one(session->pieces, call->target, error) : NULL;
    const bool is_ready =
        (listed || !call->target) &&
        !smuck_check(error,
                     ARRAY_RESERVE(self->command.targets, 1) ? SMUCK_OK : SMUCK_ERROR_MEMORY) &&
        !piece_prepare(self->piece, error);
    if (is_ready && !listed) {
        listed =
            piece_list_add(session->pieces, g_steal_pointer(&self->piece), &self->label, error);
    }
    if (!is_ready || !listed) {
        run_add(self, false);
        return error->status;
    }
    listed->successors += self->piece != NULL;
    self->is_listed = true;
    call->id = self->command.targets.items[self->command.targets.count++] = listed->id;
    return launch(&self->command, run_add, error);
}

uint64_t session_add_loaded(smuck_session *session, piece *loaded, const piece_label *label,
                            const char *target, const smuck_when *when, smuck_error *error)
{
    add_call call = {g_new0(add_command, 1), target};
    command *base = &call.command->command;
    call.command->piece = loaded;
    call.command->label = *label;
    smuck_status status = command_init(base, session, target ? "replace" : "add", when, error);
    g_string_append_printf(base->text, " %s", target ? target : label->name);
    describe_time(base, when);
    status = status ? status : session_call(session, launch_add, &call, error);
    if (call.command) {
        run_add(call.command, false);
    }
    return status ? 0 : call.id;
}

uint64_t smuck_session_replace(smuck_session *session, const char *target,
                               const smuck_options *options, const smuck_when *when,
                               smuck_error *error)
{
    smuck_error own;
    error = error ? error : &own;
    piece_label label;
    if (piece_label_of(options, &label, error) ||
        grid_parse(when, smuck_engine_sample_rate(session->engine), &(grid){0}, error)) {
        return 0;
    }
    g_autoptr(smuck_options) all = options_copy(options, session->sound_defaults);
    piece *loaded = piece_load(session, all, error);
    return loaded ? session_add_loaded(session, loaded, &label, target, when, error) : 0;
}

uint64_t smuck_session_add(smuck_session *session, const smuck_options *options,
                           const smuck_when *when, smuck_error *error)
{
    return smuck_session_replace(session, NULL, options, when, error);
}

typedef struct {
    command command;
    transport_command
        asked; /**< Its `targets` are the caller's: later, only ask if they are null. */
    const smuck_when *when;
} transport_run;

static void run_transport(void *context, bool due)
{
    transport_run *self = context;
    const piece_list *pieces = self->command.session->pieces;
    if (due && !self->asked.targets) {
        piece_list_select(pieces, "all", &self->command.targets, NULL);
    }
    if (due) {
        piece_list_act(pieces, &self->command.targets, self->asked.action);
    }
    if (self->asked.then) {
        self->asked.then(self->asked.context, due);
    }
    command_clear(&self->command);
    g_free(self);
}

static smuck_status launch_transport(smuck_session *session, void *context, smuck_error *error)
{
    transport_run *self = g_memdup2(context, sizeof *self);
    command *base = &self->command;
    smuck_status status = command_init(base, session, self->asked.name, self->when, error);
    for (const char *const *target = self->asked.targets; !status && target && *target; target++) {
        status = piece_list_select(session->pieces, *target, &base->targets, error);
        g_string_append_printf(base->text, " %s", *target);
    }
    if (status) {
        run_transport(self, false);
        return status;
    }
    describe_time(base, self->when);
    return launch(base, run_transport, error);
}

smuck_status session_transport(smuck_session *session, const transport_command *asked,
                               const smuck_when *when, smuck_error *error)
{
    return session_call(session, launch_transport, &(transport_run){.asked = *asked, when}, error);
}

smuck_status smuck_session_remove(smuck_session *session, const char *target,
                                  const smuck_when *when, smuck_error *error)
{
    const transport_command asked = {"remove", entry_remove, (const char *[]){target, NULL}};
    return session_transport(session, &asked, when, error);
}

smuck_status smuck_session_suspend(smuck_session *session, const char *target,
                                   const smuck_when *when, smuck_error *error)
{
    const transport_command asked = {"suspend", entry_suspend, (const char *[]){target, NULL}};
    return session_transport(session, &asked, when, error);
}

smuck_status smuck_session_resume(smuck_session *session, const char *target,
                                  const smuck_when *when, smuck_error *error)
{
    const transport_command asked = {"resume", entry_resume, (const char *[]){target, NULL}};
    return session_transport(session, &asked, when, error);
}

typedef struct {
    command command;
    piece_array pieces; /**< Those of the targets, found anew at each step. */
    change_plan *plan;
} set_command;

static const piece_array *find_pieces(set_command *self)
{
    self->pieces.count = 0;
    ARRAY_EACH (id, self->command.targets) {
        const list_entry *found = piece_list_find(self->command.session->pieces, *id);
        self->pieces.items[self->pieces.count++] = found ? found->piece : NULL;
    }
    return &self->pieces;
}

static void run_set(void *context, bool due)
{
    set_command *self = context;
    const command *base = &self->command;
    smuck_error problem;
    if (due && change_plan_apply(self->plan, find_pieces(self), &problem)) {
        if (base->error) {
            *base->error = problem;
        } else {
            session_log(base->session, "%s: %s", base->text->str, problem.message);
        }
    }
    change_plan_free(self->plan);
    ARRAY_FREE(self->pieces);
    command_clear(&self->command);
    g_free(self);
}

typedef struct {
    set_command *command; /**< Null once the conductor has taken it. */
    const char *target;
    const smuck_changes *changes;
} set_call;

static smuck_status plan_set(smuck_session *session, void *context, smuck_error *error)
{
    const set_call *call = context;
    set_command *self = call->command;
    id_list *targets = &self->command.targets;
    if (piece_list_select(session->pieces, call->target, targets, error) ||
        smuck_check(error,
                    ARRAY_RESERVE(self->pieces, targets->count) ? SMUCK_OK : SMUCK_ERROR_MEMORY)) {
        return error->status;
    }
    self->plan = change_plan_new(call->changes, find_pieces(self), error);
    return self->plan ? SMUCK_OK : error->status;
}

static smuck_status launch_set(smuck_session *session, void *context, smuck_error *error)
{
    (void)session;
    set_call *call = context;
    set_command *self = call->command;
    if (!grid_is_now(self->command.when) &&
        change_plan_check(self->plan, find_pieces(self), error)) {
        return error->status;
    }
    call->command = NULL;
    return launch(&self->command, run_set, error);
}

smuck_status smuck_session_commit(smuck_session *session, const char *target,
                                  const smuck_changes *changes, const smuck_when *when,
                                  smuck_error *error)
{
    smuck_error own;
    error = error ? error : &own;
    set_call call = {g_new0(set_command, 1), target, changes};
    command *base = &call.command->command;
    const smuck_status status = command_init(base, session, "set", when, error);
    g_string_append_printf(base->text, " %s", target);
    ARRAY_EACH (each, changes->list) {
        g_string_append_printf(base->text, " %.80s=%.80s", each->path, each->text);
    }
    if (base->text->len > MAX_LISTED) {
        g_string_append(g_string_truncate(base->text, MAX_LISTED), "...");
    }
    describe_time(base, when);
    const bool failed = status || session_call(session, plan_set, &call, error) ||
                        change_plan_load(call.command->plan, error) ||
                        session_call(session, launch_set, &call, error);
    if (call.command) {
        run_set(call.command, false);
    }
    return failed ? error->status : SMUCK_OK;
}

static bool has_id(const quantized_action *action, const void *id)
{
    return action->command.id == *(const uint64_t *)id;
}

static smuck_status cancel(smuck_session *session, void *context, smuck_error *error)
{
    const uint64_t id = *(uint64_t *)context;
    return launch_queue_cancel(session->launches, id ? has_id : NULL, &id) || !id
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_INPUT, "no command %" G_GUINT64_FORMAT " is waiting",
                            id);
}

smuck_status smuck_session_cancel(smuck_session *session, uint64_t command_id, smuck_error *error)
{
    return session_call(session, cancel, &command_id, error);
}
