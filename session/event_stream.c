#include "event_stream.h"

typedef struct {
    smuck_session_handler *handler; /**< Null if it left while an event was being told. */
    void *context;
} session_listener;

struct event_stream {
    smuck_engine *engine;
    ARRAY(session_listener) listeners;
    smuck_listener *cues; /**< Null while nobody listens, as cues take time to make. */
    GHashTable *ids_by_head;
    ARRAY(smuck_session_event) states;
    smuck_task *flush;
    int depth; /**< Of the events being told. */
};

static void drop_departed(event_stream *self)
{
    for (size_t i = self->listeners.count; self->depth == 0 && i-- > 0;) {
        if (!self->listeners.items[i].handler) {
            ARRAY_ERASE(self->listeners, i, 1);
        }
    }
    if (self->listeners.count == 0) {
        g_clear_pointer(&self->cues, smuck_listener_free);
    }
}

static void tell(event_stream *self, smuck_session_event event)
{
    self->depth++;
    for (size_t i = 0; i < self->listeners.count; i++) {
        const session_listener each = self->listeners.items[i];
        if (each.handler) {
            each.handler(each.context, &event);
        }
    }
    self->depth--;
    drop_departed(self);
}

static void tell_cue(void *context, const smuck_cue *cue)
{
    event_stream *self = context;
    const uint64_t id = GPOINTER_TO_SIZE(g_hash_table_lookup(self->ids_by_head, cue->head));
    tell(self, (smuck_session_event){cue->sample, id, cue, SMUCK_PIECE_PLAYING});
}

static void tell_states(void *context)
{
    event_stream *self = context;
    for (size_t i = 0; i < self->states.count; i++) {
        tell(self, self->states.items[i]);
    }
    self->states.count = 0;
}

event_stream *event_stream_new(smuck_engine *engine)
{
    event_stream *self = g_new0(event_stream, 1);
    *self = (event_stream){engine, .ids_by_head = g_hash_table_new(NULL, NULL),
                           .flush = smuck_task_new(engine, tell_states, self)};
    return self;
}

void event_stream_free(event_stream *self)
{
    if (self) {
        g_hash_table_destroy(self->ids_by_head);
        ARRAY_FREE(self->listeners);
        ARRAY_FREE(self->states);
        g_free(self);
    }
}

void event_stream_name_playhead(event_stream *self, smuck_playhead *head, uint64_t id)
{
    if (id) {
        g_hash_table_insert(self->ids_by_head, head, GSIZE_TO_POINTER(id));
    } else {
        g_hash_table_remove(self->ids_by_head, head);
    }
}

void event_stream_add_state(event_stream *self, uint64_t id, smuck_piece_state state)
{
    const smuck_session_event event = {smuck_engine_now(self->engine), id, NULL, state};
    if (self->listeners.count > 0 && ARRAY_PUSH(self->states, event) && self->states.count == 1) {
        smuck_task_schedule(self->flush, event.sample);
    }
}

static smuck_status join(smuck_session *session, void *context, smuck_error *error)
{
    event_stream *self = session->events;
    self->cues = self->cues ? self->cues : smuck_engine_listen(self->engine, tell_cue, self);
    const bool joined =
        self->flush && self->cues && ARRAY_PUSH(self->listeners, *(session_listener *)context);
    return smuck_check(error, joined ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

smuck_status smuck_session_listen(smuck_session *session, smuck_session_handler *handler,
                                  void *context, smuck_error *error)
{
    return session_call(session, join, &(session_listener){handler, context}, error);
}

typedef struct {
    event_stream *stream;
    smuck_session_handler *handler;
    const void *context;
} departure;

static void leave(void *context)
{
    const departure *leaving = context;
    ARRAY_EACH (each, leaving->stream->listeners) {
        if (each->handler == leaving->handler && each->context == leaving->context) {
            each->handler = NULL;
        }
    }
    drop_departed(leaving->stream);
}

void smuck_session_unlisten(smuck_session *session, smuck_session_handler *handler,
                            const void *context)
{
    session_call_always(session, leave, &(departure){session->events, handler, context});
}
