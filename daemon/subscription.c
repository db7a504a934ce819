#include "request.h"

#include <support/monotonic.h>

enum { MAX_UNFETCHED = 16384 };

static const double shortest_interval = 0.01;

/** An event with no pointers, so that it can be described away from the conductor. */
typedef struct {
    smuck_session_event event;
    bool is_cue;
    smuck_cue cue;
    double pitch;
    double velocity;
} kept_event;

/** What has not yet been sent. When it is full, more is only counted. */
typedef struct {
    ARRAY(kept_event) events;
    uint64_t lost;
} event_batch;

struct subscription {
    daemon_state *daemon;
    bool wants_notes;
    bool wants_states;
    bool wants_messages;
    double interval; /**< Between positions; 0 for none. */
    double next_positions;
    uint64_t cursor;
    event_batch filling; /**< The conductor's. */
    event_batch fetched;
};

static void keep(void *context, const smuck_session_event *event)
{
    subscription *self = context;
    const smuck_cue *cue = event->cue;
    if (cue ? !self->wants_notes || cue->kind == SMUCK_CUE_CONTROL || cue->kind > SMUCK_CUE_END
            : !self->wants_states) {
        return;
    }
    kept_event kept = {*event, cue, cue ? *cue : (smuck_cue){0}};
    if (cue && cue->note) {
        kept.pitch = cue->note->pitch;
        kept.velocity = cue->note->velocity;
    }
    event_batch *batch = &self->filling;
    batch->lost += batch->events.count >= MAX_UNFETCHED || !ARRAY_PUSH(batch->events, kept);
}

static void fetch(void *context)
{
    subscription *self = context;
    SWAP(self->fetched, self->filling);
}

static json_t *describe_details(const kept_event *kept)
{
    const smuck_cue *cue = &kept->cue;
    if (!kept->is_cue) {
        return json_pack("{ss}", "state", piece_state_name(kept->event.state));
    }
    if (cue->kind != SMUCK_CUE_ON && cue->kind != SMUCK_CUE_OFF) {
        return json_pack("{sf}", "position", cue->position);
    }
    return json_pack("{sI si sf sf so* so*}", "part", (json_int_t)cue->part, "voice", cue->voice,
                     "pitch", kept->pitch, "velocity", kept->velocity, "note",
                     cue->note_id ? json_integer((json_int_t)cue->note_id) : NULL, "measure_index",
                     cue->note_id ? json_integer((json_int_t)cue->measure) : NULL);
}

static json_t *describe(const kept_event *kept, const smuck_engine *engine)
{
    static const char *const names[] = {
        [SMUCK_CUE_ON] = "on",       [SMUCK_CUE_OFF] = "off",   [SMUCK_CUE_PLAY] = "play",
        [SMUCK_CUE_PAUSE] = "pause", [SMUCK_CUE_JUMP] = "jump", [SMUCK_CUE_END] = "end",
    };
    const smuck_session_event *event = &kept->event;
    json_t *json = json_pack(
        "{ss sI sf so}", "event", kept->is_cue ? names[kept->cue.kind] : "state", "sample",
        (json_int_t)event->sample, "time", smuck_engine_time_of(engine, event->sample), "id",
        event->piece ? json_integer((json_int_t)event->piece) : json_null());
    json_object_update_new(json, describe_details(kept));
    return json;
}

static void add_fetched(subscription *self, json_t *events)
{
    smuck_session *session = self->daemon->session;
    event_batch *batch = &self->fetched;
    session_call_always(session, fetch, self);
    ARRAY_EACH (kept, batch->events) {
        json_array_append_new(events, describe(kept, session->engine));
    }
    if (batch->lost > 0) {
        json_array_append_new(
            events, json_pack("{ss sI}", "event", "lost", "count", (json_int_t)batch->lost));
    }
    batch->events.count = 0;
    batch->lost = 0;
}

void subscription_free(subscription *self)
{
    if (self) {
        smuck_session_unlisten(self->daemon->session, keep, self);
        ARRAY_FREE(self->filling.events);
        ARRAY_FREE(self->fetched.events);
        g_free(self);
    }
}

smuck_status request_subscribe(const request *made, smuck_error *error)
{
    const double interval = json_number_value(json_object_get(made->asked, "positions"));
    if (interval != 0 && interval < shortest_interval) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'positions' is 0, or 0.01 s or more");
    }
    subscription *self = g_new(subscription, 1);
    *self = (subscription){made->daemon,
                           json_is_true(json_object_get(made->asked, "notes")),
                           json_is_true(json_object_get(made->asked, "states")),
                           json_is_true(json_object_get(made->asked, "messages")),
                           interval,
                           .cursor = log_end(&made->daemon->log)};
    if ((self->wants_notes || self->wants_states) &&
        smuck_session_listen(made->daemon->session, keep, self, error)) {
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
    if (self->wants_notes || self->wants_states) {
        add_fetched(self, events);
    }
    const double now = monotonic_time();
    if (self->interval > 0 && now >= self->next_positions) {
        const bool on_time = now < self->next_positions + self->interval;
        self->next_positions = (on_time ? self->next_positions : now) + self->interval;
        status_add_positions(self->daemon->session, events);
    }
    log_entry message;
    for (int i = 0; self->wants_messages && i < LOG_LENGTH &&
                    log_read(&self->daemon->log, &self->cursor, &message);
         i++) {
        json_array_append_new(
            events, json_pack("{ss so}", "event", "message", "text", json_of_text(message.text)));
    }
    return events;
}
