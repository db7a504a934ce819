#include "house.h"

enum { MAX_LOADS_AT_ONCE = 4 };

house *house_open(const arguments *args, smuck_error *error)
{
    house *self = calloc(1, sizeof *self);
    if (smuck_check(error, self ? SMUCK_OK : SMUCK_ERROR_MEMORY) || !self ||
        stage_open_for_anything(&self->stage, args, error)) {
        free(self);
        return NULL;
    }
    smuck_engine_set_reconnect(self->stage.engine, true);
    self->defaults = args;
    self->diary.stage = &self->stage;
    self->feed.lineup = &self->lineup;
    journal_open(&self->journal);
    turnstile_open(&self->gate, self->stage.engine);
    sem_init(&self->loading, 0, MAX_LOADS_AT_ONCE);
    if (smuck_check(error,
                    lineup_open(&self->lineup, &self->stage) ? SMUCK_OK : SMUCK_ERROR_MEMORY) ||
        smuck_engine_start(self->stage.engine, error)) {
        house_free(self);
        return NULL;
    }
    return self;
}

typedef struct {
    house *house;
    house_errand *errand;
    void *context;
    smuck_error *error;
    smuck_status status;
} visit;

static void receive(void *context)
{
    visit *made = context;
    made->status = made->house->closed
                       ? smuck_fail(made->error, SMUCK_ERROR_UNAVAILABLE, "the daemon is quitting")
                       : made->errand(made->house, made->context, made->error);
}

smuck_status house_call(house *self, house_errand *errand, void *context, smuck_error *error)
{
    visit made = {self, errand, context, error};
    turnstile_call(&self->gate, receive, &made);
    return made.status;
}

static smuck_status take_litter(house *self, void *context, smuck_error *error)
{
    (void)error;
    *(score_list *)context = self->lineup.litter;
    self->lineup.litter = (score_list){0};
    return SMUCK_OK;
}

void house_tidy(house *self)
{
    score_list litter = {0};
    house_call(self, take_litter, &litter, NULL);
    ARRAY_EACH (score, litter) {
        smuck_score_free(*score);
    }
    ARRAY_FREE(litter);
}

static smuck_status send_everyone_home(house *self, void *context, smuck_error *error)
{
    (void)context, (void)error;
    self->closed = true;
    diary_clear(&self->diary);
    lineup_clear(&self->lineup);
    return SMUCK_OK;
}

smuck_status house_clear(house *self, smuck_error *error)
{
    house_call(self, send_everyone_home, NULL, NULL);
    return turnstile_stop_stage(&self->gate, &self->stage, error);
}

void house_free(house *self)
{
    lineup_close(&self->lineup);
    stage_close(&self->stage);
    sem_destroy(&self->loading);
    turnstile_close(&self->gate);
    journal_close(&self->journal);
    free(self);
}
