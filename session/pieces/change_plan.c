/* Planning a change set, and loading what it needs. */
#include "change_plan.h"

#include <session/instrument_map.h>
#include <session/loader.h>
#include <support/input_file.h>

enum { MAX_CHANGES = 20000 };

change_plan *change_plan_new(const smuck_changes *changes, const piece_array *pieces,
                             smuck_error *error)
{
    if (changes->list.count * pieces->count > MAX_CHANGES) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "one request makes at most %d changes", MAX_CHANGES);
        return NULL;
    }
    change_plan *self = g_new(change_plan, 1);
    *self = (change_plan){pieces->count > 0 ? pieces->items[0]->session : NULL,
                          {.seed = changes->seed, changes->fade, changes->may_cross_range},
                          pieces->count > 0 ? changes->list.count : 0,
                          g_new0(planned_change, changes->list.count),
                          pieces->count,
                          g_new0(piece_plan, pieces->count)};
    self->encoding =
        pieces->count > 0 ? g_strdup(option_text(pieces->items[0]->options, "encoding")) : NULL;
    bool makes_instruments = false;
    for (size_t i = 0; i < self->change_count; i++) {
        const change *each = &changes->list.items[i];
        self->changes[i].change =
            (change){g_strdup(each->path), g_strdup(each->text), each->option, each->is_from_score};
        makes_instruments |= path_is_instrument(each->path, &(part_value){0});
    }
    bool copied = true;
    for (size_t i = 0; i < self->piece_count; i++) {
        piece_plan *plan = &self->pieces[i];
        plan->takes = g_new0(bool, self->change_count);
        if (makes_instruments && pieces->items[i]->head) {
            plan->options = options_retain(pieces->items[i]->options);
            plan->score = smuck_score_copy(smuck_playhead_score(pieces->items[i]->head));
            copied = copied && plan->score;
        }
    }
    if (smuck_check(error, copied ? SMUCK_OK : SMUCK_ERROR_MEMORY)) {
        change_plan_free(self);
        return NULL;
    }
    return self;
}

void change_plan_free(change_plan *self)
{
    if (!self) {
        return;
    }
    for (size_t i = 0; i < self->change_count; i++) {
        g_free(self->changes[i].change.path);
        g_free(self->changes[i].change.text);
        g_free(self->changes[i].reason);
        free(self->changes[i].code);
        smuck_arctic_free(self->changes[i].program);
    }
    for (size_t i = 0; i < self->piece_count; i++) {
        piece_plan *plan = &self->pieces[i];
        ARRAY_EACH (each, plan->instruments) {
            smuck_instrument_free(each->instrument);
        }
        ARRAY_FREE(plan->instruments);
        smuck_options_free(plan->options);
        smuck_score_free(plan->score);
        g_free(plan->takes);
    }
    g_free(self->changes);
    g_free(self->pieces);
    g_free(self->encoding);
    g_free(self);
}

static smuck_status load_curve(const change_plan *self, planned_change *curve, smuck_error *error)
{
    const change *asked = &curve->change;
    if (strcmp(asked->text, "off") == 0) {
        return SMUCK_OK;
    }
    if (is_arctic_path(asked->text)) {
        curve->code = text_file_read(asked->text, MAX_INPUT_BYTES, self->encoding,
                                     &self->session->warnings, error);
        if (!curve->code) {
            return error->status;
        }
    }
    g_autofree char *label = g_strdup_printf("<%s>", asked->option ? asked->option : "curve");
    curve->program =
        smuck_arctic_parse(curve->code ? curve->code : asked->text,
                           curve->code ? asked->text : label, self->settings.seed, error);
    return curve->program ? SMUCK_OK : error->status;
}

static smuck_status load_instruments(const change_plan *self, piece_plan *plan, smuck_error *error)
{
    for (size_t index = 0; index < self->change_count; index++) {
        const change *asked = &self->changes[index].change;
        part_value named;
        const size_t count =
            path_is_instrument(asked->path, &named) ? smuck_score_part_count(plan->score) : 0;
        for (size_t part = 0; part < count; part++) {
            if (named.part[0] && !smuck_score_part_is_called(plan->score, part, named.part)) {
                continue;
            }
            if (!ARRAY_PUSH(plan->instruments, (new_instrument){index, part})) {
                return smuck_check(error, SMUCK_ERROR_MEMORY);
            }
            ARRAY_LAST(plan->instruments).instrument = instrument_make(
                self->session, plan->options, asked->is_from_score ? spec_of_part : asked->text,
                plan->score, part, error);
            if (!ARRAY_LAST(plan->instruments).instrument) {
                return error->status;
            }
        }
    }
    g_clear_pointer(&plan->score, smuck_score_free);
    return SMUCK_OK;
}

smuck_status change_plan_load(change_plan *self, smuck_error *error)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < self->change_count; i++) {
        status = path_is_curve(self->changes[i].change.path)
                     ? load_curve(self, &self->changes[i], error)
                     : SMUCK_OK;
    }
    for (size_t i = 0; !status && i < self->piece_count; i++) {
        status = self->pieces[i].score ? load_instruments(self, &self->pieces[i], error) : SMUCK_OK;
    }
    return status;
}
