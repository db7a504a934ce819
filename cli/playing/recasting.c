#include "recasting.h"

#include <stdio.h>

typedef struct {
    size_t part;
    smuck_instrument *instrument;
} understudy;

struct recasting {
    casting *casting;
    smuck_score *score; /**< A copy, until the instruments are made. */
    ARRAY(understudy) waiting;
};

bool is_instrument_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    return strcmp(dot ? dot + 1 : path, "instrument") == 0;
}

recasting *recasting_plan(casting *cast, const smuck_score *score, const char *path,
                          smuck_error *error)
{
    const char *dot = strrchr(path, '.');
    char name[128];
    snprintf(name, sizeof name, "%.*s", dot ? (int)(dot - path) : 0, path);
    if (part_check(score, name, error)) {
        return NULL;
    }
    recasting *self = calloc(1, sizeof *self);
    if (self) {
        *self = (recasting){casting_retain(cast), smuck_score_copy(score)};
    }
    bool planned = self && self->score;
    for (size_t i = 0; planned && i < smuck_score_part_count(score); i++) {
        if (!*name || smuck_score_part_is_called(score, i, name)) {
            planned = ARRAY_PUSH(self->waiting, (understudy){i});
        }
    }
    if (!planned) {
        recasting_free(self);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    return self;
}

smuck_status recasting_make(recasting *self, const char *spec, smuck_error *error)
{
    ARRAY_EACH (each, self->waiting) {
        each->instrument = casting_make(self->casting, spec, self->score, each->part, error);
        if (!each->instrument) {
            return error->status;
        }
    }
    smuck_score_free(self->score);
    self->score = NULL;
    return SMUCK_OK;
}

smuck_status recasting_apply(recasting *self, smuck_playhead *head, smuck_error *error)
{
    bool had_memory = true;
    ARRAY_EACH (each, self->waiting) {
        had_memory &=
            smuck_playhead_set_instrument(head, each->part, each->instrument) != SMUCK_ERROR_MEMORY;
    }
    self->waiting.count = 0;
    return smuck_check(error, had_memory ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

void recasting_free(recasting *self)
{
    if (self) {
        ARRAY_EACH (each, self->waiting) {
            smuck_instrument_free(each->instrument);
        }
        ARRAY_FREE(self->waiting);
        smuck_score_free(self->score);
        casting_free(self->casting);
        free(self);
    }
}
