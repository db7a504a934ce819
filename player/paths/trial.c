/*
 * A trial has no rules of its own. It calls the real setters on a model: a playhead with no notes,
 * or a desk, in an engine that never runs, with proxies for instruments.
 */
#include "playhead/playhead.h"
#include "targets.h"

#include <player/trial.h>

/** No rule depends on the rate, and the lowest makes the smallest mixer. */
enum { MODEL_SAMPLE_RATE = 1000 };

struct path_trial {
    smuck_engine *engine;
    smuck_playhead *head; /**< One of these two is null. */
    smuck_desk *desk;
    bool out_of_memory;
};

/** A silent instrument that has another's parameters, and takes changes without passing them on. */
typedef struct {
    smuck_instrument *real;
    void *state; /**< The real one's until the first change, and then a copy if it can make one. */
} proxy;

/** Whether there is a copy to change. */
static bool make_copy(proxy *self)
{
    if (self->state == self->real->state && self->real->type.copy) {
        void *copy = self->real->type.copy(self->state);
        self->state = copy ? copy : self->state;
    }
    return self->state != self->real->state;
}

static int find(void *state, const char *name, double *value)
{
    const proxy *self = state;
    return self->real->type.find(self->state, name, value);
}

static void explain(void *state, const char *name, smuck_error *error)
{
    const proxy *self = state;
    self->real->type.explain(self->state, name, error);
}

static void remember(void *state, int parameter, double value)
{
    proxy *self = state;
    if (make_copy(self)) {
        self->real->type.remember(self->state, parameter, value);
    }
}

static smuck_change *prepare(void *state, const char *name, const char *text, smuck_error *error)
{
    static smuck_change nothing;
    proxy *self = state;
    smuck_change *change =
        make_copy(self) ? self->real->type.prepare(self->state, name, text, error) : &nothing;
    if (change && change->free) {
        change->free(change);
    }
    return change ? &nothing : NULL;
}

static void free_proxy(void *state)
{
    proxy *self = state;
    if (self->state != self->real->state && self->real->type.free) {
        self->real->type.free(self->state);
    }
    smuck_instrument_free(self->real);
    free(self);
}

/** Retains `real`, and only reads it. Null if memory ran out. */
static smuck_instrument *proxy_new(smuck_instrument *real)
{
    const smuck_instrument_type type = {
        sizeof type,
        .find = real->type.find ? find : NULL,
        .remember = real->type.remember ? remember : NULL,
        .prepare = real->type.prepare ? prepare : NULL,
        .explain = real->type.explain ? explain : NULL,
        .free = free_proxy,
    };
    proxy *self = malloc(sizeof *self);
    if (!self) {
        return NULL;
    }
    *self = (proxy){instrument_retain(real), real->state};
    return smuck_instrument_new(&type, self, real->name, 1); /* It keeps a copy of the type. */
}

void path_trial_set_score(path_trial *trial, const smuck_score *edited)
{
    const union {
        const smuck_score *given;
        smuck_score *counted; /**< Only its count of references changes. */
    } score = {edited};
    if (trial->head) {
        smuck_score *before = trial->head->score;
        trial->head->score = smuck_score_retain(score.counted);
        smuck_score_free(before);
    }
}

/** Keeps the model from indexing its score, and says whether it is still whole. */
static smuck_status begin_step(path_trial *trial, smuck_error *error)
{
    if (trial->head) {
        trial->head->revision = smuck_score_revision(trial->head->score);
    }
    return smuck_check(error, trial->out_of_memory ? SMUCK_ERROR_MEMORY : SMUCK_OK);
}

void path_trial_set_instrument(path_trial *trial, size_t part, smuck_instrument *made)
{
    if (begin_step(trial, NULL)) {
        return;
    }
    smuck_desk *desk = trial->head ? smuck_playhead_desk(trial->head, part) : trial->desk;
    if (desk) {
        smuck_instrument *copy = made ? proxy_new(made) : NULL;
        trial->out_of_memory = (made && !copy) || smuck_desk_swap(desk, copy, 0);
    }
}

static bool model_playhead(path_trial *trial, smuck_playhead *real)
{
    smuck_playhead_refresh(real);
    smuck_score *empty = smuck_score_new();
    bool made = empty;
    for (size_t i = 0; made && i < real->cursors.count; i++) {
        made = !smuck_score_add(empty, smuck_part_new());
    }
    trial->head = made ? smuck_engine_add(trial->engine, empty) : NULL;
    smuck_score_free(empty);
    if (!trial->head) {
        return false;
    }
    path_trial_set_score(trial, real->score);
    for (size_t i = 0; i < real->cursors.count; i++) {
        path_trial_set_instrument(trial, i, real->cursors.items[i]->desk->instrument);
    }
    return automation_copy(playhead_target(trial->head), real->automation);
}

static bool model_desk(path_trial *trial, const smuck_desk *real)
{
    trial->desk = smuck_desk_new(trial->engine, NULL);
    path_trial_set_instrument(trial, 0, real->instrument);
    return trial->desk && automation_copy(desk_target(trial->desk), real->automation);
}

path_trial *path_trial_new(smuck_playhead *head, smuck_desk *desk)
{
    path_trial *trial = calloc(1, sizeof *trial);
    if (!trial) {
        return NULL;
    }
    trial->engine = smuck_engine_new(MODEL_SAMPLE_RATE, NULL);
    if (!trial->engine || !(head ? model_playhead(trial, head) : model_desk(trial, desk)) ||
        trial->out_of_memory) {
        path_trial_free(trial);
        return NULL;
    }
    return trial;
}

void path_trial_free(path_trial *trial)
{
    if (trial) {
        smuck_engine_free(trial->engine);
        free(trial);
    }
}

smuck_status path_trial_set(path_trial *trial, const char *path, const char *text,
                            smuck_error *error)
{
    if (begin_step(trial, error)) {
        return SMUCK_ERROR_MEMORY;
    }
    return trial->head ? smuck_playhead_set_text(trial->head, path, text, error)
                       : smuck_desk_set_text(trial->desk, path, text, error);
}

smuck_status path_trial_automate(path_trial *trial, const char *path, smuck_arctic *program,
                                 smuck_error *error)
{
    if (begin_step(trial, error)) {
        return SMUCK_ERROR_MEMORY;
    }
    const automation_target model =
        trial->head ? playhead_target(trial->head) : desk_target(trial->desk);
    return automation_set_program(model, path, program, NULL, error);
}
