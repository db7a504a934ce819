#include "subscription.h"

#include "census.h"

#include <support/monotonic.h>

static const double shortest_interval = 0.01;

struct subscription {
    house *house;
    bool wants_notes;
    bool wants_messages;
    double interval; /**< Between positions; 0 for none. */
    double next_positions;
    uint64_t cursor;
    feed_batch filling; /**< The conductor's. */
    feed_batch fetched;
};

static smuck_status join(house *in, void *context, smuck_error *error)
{
    subscription *self = context;
    return smuck_check(error, feed_join(&in->feed, &self->filling) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

static void leave(void *context)
{
    subscription *self = context;
    feed_leave(&self->house->feed, &self->filling);
}

static void fetch(void *context)
{
    subscription *self = context;
    const feed_batch emptied = self->fetched;
    self->fetched = self->filling;
    self->filling = emptied;
}

void subscription_free(subscription *self)
{
    if (self) {
        turnstile_call(&self->house->gate, leave, self);
        ARRAY_FREE(self->filling.items);
        ARRAY_FREE(self->fetched.items);
        free(self);
    }
}

smuck_status request_subscribe(const request *made, smuck_error *error)
{
    const double interval = json_number_value(json_object_get(made->asked, "positions"));
    if (interval != 0 && interval < shortest_interval) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'positions' is 0, or 0.01 s or more");
    }
    subscription *self = malloc(sizeof *self);
    if (!self) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    *self = (subscription){made->house, json_is_true(json_object_get(made->asked, "notes")),
                           json_is_true(json_object_get(made->asked, "messages")), interval,
                           .cursor = journal_end(&made->house->journal)};
    if (self->wants_notes && house_call(made->house, join, self, error)) {
        subscription_free(self);
        return error->status;
    }
    subscription_free(*made->subscription);
    *made->subscription = self;
    return SMUCK_OK;
}

json_t *subscription_gather(subscription *self)
{
    json_t *events = json_array();
    if (self->wants_notes) {
        turnstile_call(&self->house->gate, fetch, self);
        feed_describe(&self->fetched, self->house->stage.engine, events);
    }
    const double now = monotonic_time();
    if (self->interval > 0 && now >= self->next_positions) {
        const bool on_time = now < self->next_positions + self->interval;
        self->next_positions = (on_time ? self->next_positions : now) + self->interval;
        census_positions(self->house, events);
    }
    journal_entry message;
    for (int i = 0; self->wants_messages && i < JOURNAL_LENGTH &&
                    journal_read(&self->house->journal, &self->cursor, &message);
         i++) {
        json_array_append_new(
            events, json_pack("{ss so}", "event", "message", "text", wire_text(message.text)));
    }
    return events;
}
