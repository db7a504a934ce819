/* Requests for the parameters of pieces: set and get. */
#include "timing.h"

#include "playing/score_piece.h"
#include "report.h"

#include <support/decimal.h>

enum { MAX_CHANGES = 20000 };

/** One value for one piece. */
typedef struct {
    uint64_t id;
    size_t setting;
    recasting *recasting; /**< For a score's instrument. */
} change;

typedef struct {
    char *path;
    char *text;
} setting;

typedef struct {
    lineup *lineup;
    ARRAY(setting) settings;
    id_list ids;
    ARRAY(change) changes; /**< By setting. */
    smuck_error *error;    /**< The client's, if it is waiting for the result. */
} adjustment;

typedef struct {
    const char *target;
    timing timing;
    adjustment *adjustment; /**< Null once the conductor has taken it. */
} adjustment_form;

static void free_adjustment(adjustment *self)
{
    if (!self) {
        return;
    }
    ARRAY_EACH (each, self->settings) {
        free(each->path);
        free(each->text);
    }
    ARRAY_EACH (each, self->changes) {
        recasting_free(each->recasting);
    }
    ARRAY_FREE(self->settings);
    ARRAY_FREE(self->ids);
    ARRAY_FREE(self->changes);
    free(self);
}

static char *text_of(const json_t *value)
{
    if (json_is_number(value)) {
        return strdup(decimal_exact(json_number_value(value)).text);
    }
    return json_is_string(value) ? strdup(json_string_value(value))
                                 : json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
}

static adjustment *read_adjustment(const request *made)
{
    json_t *values = json_object_get(made->asked, "values");
    adjustment *self = calloc(1, sizeof *self);
    bool complete = self && ARRAY_RESERVE(self->settings, json_object_size(values));
    for (void *at = json_object_iter(values); complete && at;
         at = json_object_iter_next(values, at)) {
        const setting read = {strdup(json_object_iter_key(at)),
                              text_of(json_object_iter_value(at))};
        self->settings.items[self->settings.count++] = read;
        complete = read.path && read.text;
    }
    if (!complete) {
        free_adjustment(self);
        return NULL;
    }
    self->lineup = &made->house->lineup;
    return self;
}

static smuck_status plan_change(adjustment *self, uint64_t id, size_t index, bool checked,
                                smuck_error *error)
{
    const setting *asked = &self->settings.items[index];
    piece *subject = lineup_find(self->lineup, id)->piece;
    change planned = {id, index};
    if (subject->head && is_instrument_path(asked->path)) {
        planned.recasting = score_piece_plan_recasting(subject, asked->path, error);
        if (!planned.recasting) {
            return error->status;
        }
    } else if (checked && subject->head &&
               score_piece_check(subject, asked->path, asked->text, error)) {
        return error->status;
    }
    if (!ARRAY_PUSH(self->changes, planned)) {
        recasting_free(planned.recasting);
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return SMUCK_OK;
}

/** A setting is for those of the pieces that have it, and is wrong only if none does. */
static smuck_status plan(house *in, void *context, smuck_error *error)
{
    const adjustment_form *form = context;
    adjustment *self = form->adjustment;
    if (lineup_select(&in->lineup, form->target, &self->ids, error)) {
        return error->status;
    }
    if (self->ids.count * self->settings.count > MAX_CHANGES) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "one request makes at most %d changes",
                          MAX_CHANGES);
    }
    bool checked = true;
    for (size_t i = 0; i < self->settings.count && self->ids.count > 0; i++) {
        bool wanted = false;
        ARRAY_EACH (id, self->ids) {
            wanted |= !plan_change(self, *id, i, checked, error);
        }
        if (!wanted) {
            return error->status;
        }
        checked &=
            !score_piece_gains_paths(self->settings.items[i].path, self->settings.items[i].text);
    }
    return SMUCK_OK;
}

static smuck_status make_instruments(const adjustment *self, smuck_error *error)
{
    ARRAY_EACH (each, self->changes) {
        if (each->recasting &&
            recasting_make(each->recasting, self->settings.items[each->setting].text, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}

static smuck_status make_change(const adjustment *self, const change *due, smuck_error *error)
{
    const setting *asked = &self->settings.items[due->setting];
    const entry *listed = lineup_find(self->lineup, due->id);
    if (!listed) {
        return SMUCK_OK;
    }
    piece *subject = listed->piece;
    return due->recasting && subject->head
               ? recasting_apply(due->recasting, subject->head, error)
               : subject->kind->set(subject, asked->path, asked->text, error);
}

static void adjust(void *context, bool due)
{
    adjustment *self = context;
    for (size_t i = 0; due && i < self->changes.count;) {
        const size_t index = self->changes.items[i].setting;
        smuck_error error = {0};
        bool taken = false;
        for (; i < self->changes.count && self->changes.items[i].setting == index; i++) {
            taken |= !make_change(self, &self->changes.items[i], &error);
        }
        if (!taken && self->error) {
            *self->error = error;
            break;
        }
        if (!taken) {
            report("%s", error.message);
        }
    }
    free_adjustment(self);
}

static smuck_status book(house *in, void *context, smuck_error *error)
{
    adjustment_form *form = context;
    adjustment *self = form->adjustment;
    *error = (smuck_error){0};
    self->error = grid_is_now(form->timing.when) ? error : NULL;
    if (!timing_book(in, form->timing, timing_subject(in, &self->ids), adjust, self, error)) {
        form->adjustment = NULL;
    }
    return error->status;
}

smuck_status request_set(const request *made, smuck_error *error)
{
    adjustment_form form = {wire_member(made->asked, "target"),
                            .adjustment = read_adjustment(made)};
    if (!form.adjustment) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    const bool failed =
        timing_read(made, &form.timing, error) || house_call(made->house, plan, &form, error) ||
        make_instruments(form.adjustment, error) || house_call(made->house, book, &form, error);
    free_adjustment(form.adjustment);
    return failed ? error->status : SMUCK_OK;
}

typedef struct {
    const char *target;
    const json_t *paths;
    json_t *texts;
} inquiry;

static smuck_status look_up(house *in, void *context, smuck_error *error)
{
    const inquiry *asked = context;
    const entry *listed = lineup_select_one(&in->lineup, asked->target, error);
    if (!listed) {
        return error->status;
    }
    if (!listed->piece->head) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "'%s' is a script; ask it with eval",
                          asked->target);
    }
    for (size_t i = 0; i < json_array_size(asked->paths); i++) {
        const char *path = json_string_value(json_array_get(asked->paths, i));
        char *text = smuck_playhead_get_text(listed->piece->head, path, error);
        if (!text) {
            return error->status;
        }
        json_array_append_new(asked->texts, wire_text(text));
        free(text);
    }
    return SMUCK_OK;
}

smuck_status request_get(const request *made, smuck_error *error)
{
    inquiry asked = {wire_member(made->asked, "target"), json_object_get(made->asked, "paths"),
                     json_array()};
    const smuck_status status = house_call(made->house, look_up, &asked, error);
    json_t *values = status ? NULL : json_object();
    for (size_t i = 0; values && i < json_array_size(asked.texts); i++) {
        const char *text = json_string_value(json_array_get(asked.texts, i));
        json_object_set_new(values, json_string_value(json_array_get(asked.paths, i)),
                            json_loads(text, JSON_DECODE_ANY, NULL));
    }
    json_object_set_new(made->answer, "values", values);
    json_decref(asked.texts);
    return status;
}
