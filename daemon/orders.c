/* Requests that need nothing loaded: remove, suspend, resume and quit. */
#include "timing.h"

typedef struct {
    house *house;
    void (*verb)(entry *self); /**< Null to quit. */
    id_list ids;
} order;

typedef struct {
    const request *request;
    timing timing;
    void (*verb)(entry *self);
} order_form;

static void carry_out(void *context, bool due)
{
    order *self = context;
    void (*const verb)(entry *) = self->verb ? self->verb : entry_remove;
    if (due && !self->verb) {
        self->house->asked_to_quit = true;
        lineup_select(&self->house->lineup, "all", &self->ids, NULL);
    }
    for (size_t i = 0; due && i < self->ids.count; i++) {
        entry *found = lineup_find(&self->house->lineup, self->ids.items[i]);
        if (found) {
            verb(found);
        }
    }
    ARRAY_FREE(self->ids);
    free(self);
}

static smuck_status place(house *in, void *context, smuck_error *error)
{
    const order_form *form = context;
    order *self = calloc(1, sizeof *self);
    if (!self) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    *self = (order){in, form->verb};
    const json_t *targets = json_object_get(form->request->asked, "target");
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < json_array_size(targets); i++) {
        status = lineup_select(&in->lineup, json_string_value(json_array_get(targets, i)),
                               &self->ids, error);
    }
    if (status ||
        timing_book(in, form->timing, timing_subject(in, &self->ids), carry_out, self, error)) {
        carry_out(self, false);
        return error->status;
    }
    return SMUCK_OK;
}

static smuck_status give(const request *made, void (*verb)(entry *self), smuck_error *error)
{
    order_form form = {made, .verb = verb};
    const smuck_status status = timing_read(made, &form.timing, error);
    return status ? status : house_call(made->house, place, &form, error);
}

smuck_status request_remove(const request *made, smuck_error *error)
{
    return give(made, entry_remove, error);
}

smuck_status request_suspend(const request *made, smuck_error *error)
{
    return give(made, entry_suspend, error);
}

smuck_status request_resume(const request *made, smuck_error *error)
{
    return give(made, entry_resume, error);
}

smuck_status request_quit(const request *made, smuck_error *error)
{
    return give(made, NULL, error);
}
