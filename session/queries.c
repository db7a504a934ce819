/* Asking a session what it has. */
#include <player/queries.h>
#include <session/barlines.h>
#include <session/changes.h>
#include <session/piece_list.h>
#include <session/score_piece.h>
#include <smuck/clock.h>

#include <math.h>

/** A question about one piece. Each kind uses the members that it needs. */
typedef struct query query;
struct query {
    smuck_status (*answer)(query *self, piece *subject, smuck_error *error);
    const char *target;
    const char *path;
    smuck_part_visitor *visit_part;
    smuck_parameter_visitor *visit_parameter;
    void *context;
    const smuck_playhead *head;
    char *json;
    smuck_score *score;
};

static smuck_status ask(smuck_session *session, void *context, smuck_error *error)
{
    query *self = context;
    const list_entry *listed = piece_list_select_one(session->pieces, self->target, error);
    return listed ? self->answer(self, listed->piece, error) : error->status;
}

static smuck_status answer_get(query *self, piece *subject, smuck_error *error)
{
    self->json = piece_get(subject, self->path, error);
    return self->json ? SMUCK_OK : error->status;
}

char *smuck_session_get(smuck_session *session, const char *target, const char *path,
                        smuck_error *error)
{
    query asked = {answer_get, target, path};
    session_call(session, ask, &asked, error);
    return asked.json;
}

static smuck_status answer_score(query *self, piece *subject, smuck_error *error)
{
    if (!subject->head) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "'%s' is a script, and has no score",
                          self->target);
    }
    self->score = score_piece_written(subject, true);
    self->score = self->score ? self->score : smuck_score_copy(smuck_playhead_score(subject->head));
    return smuck_check(error, self->score ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

smuck_score *smuck_session_score(smuck_session *session, const char *target, smuck_error *error)
{
    query asked = {answer_score, target};
    session_call(session, ask, &asked, error);
    smuck_score *copy = asked.score ? smuck_score_copy(asked.score) : NULL;
    smuck_check(error, copy || !asked.score ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    smuck_score_free(asked.score);
    return copy;
}

static smuck_status answer_parts(query *self, piece *subject, smuck_error *error)
{
    (void)error;
    const smuck_score *score = subject->head ? smuck_playhead_score(subject->head) : NULL;
    for (size_t i = 0; score && i < smuck_score_part_count(score); i++) {
        self->visit_part(self->context, i, smuck_part_name(smuck_score_part(score, i)),
                         piece_instrument(subject, i));
    }
    return SMUCK_OK;
}

smuck_status smuck_session_parts(smuck_session *session, const char *target,
                                 smuck_part_visitor *visit, void *context, smuck_error *error)
{
    query asked = {answer_parts, target, .visit_part = visit, .context = context};
    return session_call(session, ask, &asked, error);
}

static void visit_parameter(void *context, const parameter_info *parameter)
{
    const query *self = context;
    g_autofree char *path = parameter->part < 0
                                ? g_strdup(parameter->name)
                                : g_strdup_printf("%ld.%s", parameter->part, parameter->name);
    const bool is_place = parameter->part < 0 && path_is_place(path) && self->head;
    const bool is_count = parameter->part < 0 && strcmp(path, "loop") == 0 && self->head;
    const double max =
        is_place   ? smuck_beat_to_double(smuck_score_length(smuck_playhead_score(self->head)))
        : is_count ? INFINITY
                   : parameter->max;
    self->visit_parameter(self->context, path, parameter->value, parameter->min, max);
}

static smuck_status answer_parameters(query *self, piece *subject, smuck_error *error)
{
    (void)error;
    self->head = subject->head;
    if (subject->head) {
        playhead_each_parameter(subject->head, visit_parameter, self);
    } else {
        desk_each_parameter(subject->desk, visit_parameter, self);
    }
    return SMUCK_OK;
}

smuck_status smuck_session_parameters(smuck_session *session, const char *target,
                                      smuck_parameter_visitor *visit, void *context,
                                      smuck_error *error)
{
    query asked = {answer_parameters, target, .visit_parameter = visit, .context = context};
    return session_call(session, ask, &asked, error);
}

typedef struct {
    smuck_snapshot snapshot;
    ARRAY(smuck_piece_info) pieces;
    ARRAY(smuck_waiting_command) commands;
} whole_snapshot;

static void describe_piece(const list_entry *listed, smuck_piece_info *info)
{
    const piece *subject = listed->piece;
    const smuck_engine *engine = subject->session->engine;
    *info = (smuck_piece_info){listed->id,      subject->kind->name, .state = entry_state(listed),
                               .position = NAN, .beat = NAN,         .rate = NAN};
    memcpy(info->name, listed->label.name, sizeof info->name);
    memcpy(info->source, listed->label.source, sizeof info->source);
    if (listed->started >= 0) {
        info->age =
            (double)(smuck_engine_now(engine) - listed->started) / smuck_engine_sample_rate(engine);
    }
    subject->kind->describe(subject, info);
    if (subject->head) {
        const smuck_score *score = smuck_playhead_score(subject->head);
        info->position = smuck_playhead_position(subject->head);
        info->rate = playhead_number(subject->head, "rate");
        memcpy(info->measure, measure_name_at(score, info->position).text, sizeof info->measure);
        const counted_beats counted = counted_beats_at(score, info->position);
        info->beat = 1 + counted_beats_before(&counted, info->position);
    }
}

static smuck_status take_snapshot(smuck_session *session, void *context, smuck_error *error)
{
    whole_snapshot *self = context;
    const smuck_clock *clock = smuck_engine_clock(session->engine);
    const smuck_sample now = smuck_engine_now(session->engine);
    self->snapshot =
        (smuck_snapshot){now, smuck_clock_bpm(clock), smuck_clock_beat_at(clock, (double)now)};
    if (!ARRAY_RESERVE(self->pieces, session->pieces->entries.count) ||
        !ARRAY_RESERVE(self->commands, session->launches->waiting.count)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    ARRAY_EACH (each, session->pieces->entries) {
        describe_piece(*each, &self->pieces.items[self->pieces.count++]);
    }
    for (const quantized_action *each;
         (each = launch_queue_at(session->launches, self->commands.count));) {
        self->commands.items[self->commands.count++] = each->command;
    }
    return SMUCK_OK;
}

smuck_snapshot *smuck_session_snapshot(smuck_session *session, smuck_error *error)
{
    whole_snapshot *self = g_new0(whole_snapshot, 1);
    if (session_call(session, take_snapshot, self, error)) {
        smuck_snapshot_free(&self->snapshot);
        return NULL;
    }
    return &self->snapshot;
}

void smuck_snapshot_free(smuck_snapshot *snapshot)
{
    whole_snapshot *self = (whole_snapshot *)snapshot;
    if (self) {
        ARRAY_FREE(self->pieces);
        ARRAY_FREE(self->commands);
        g_free(self);
    }
}

const smuck_piece_info *smuck_snapshot_piece(const smuck_snapshot *snapshot, size_t index)
{
    const whole_snapshot *self = (const whole_snapshot *)snapshot;
    return index < self->pieces.count ? &self->pieces.items[index] : NULL;
}

const smuck_waiting_command *smuck_snapshot_command(const smuck_snapshot *snapshot, size_t index)
{
    const whole_snapshot *self = (const whole_snapshot *)snapshot;
    return index < self->commands.count ? &self->commands.items[index] : NULL;
}
