#include "engine.h"

struct smuck_listener {
    smuck_cue_handler *handler; /**< Null once it has been freed. */
    void *context;
    listener_list *listeners;
    smuck_listener *next;
    smuck_listener *next_removed;
};

smuck_listener *listeners_add(listener_list *listeners, smuck_cue_handler *handler, void *context)
{
    smuck_listener **end = &listeners->first;
    while (*end) {
        end = &(*end)->next;
    }
    *end = malloc(sizeof **end);
    if (*end) {
        **end = (smuck_listener){handler, context, listeners};
    }
    return *end;
}

void smuck_listener_free(smuck_listener *listener)
{
    if (!listener) {
        return;
    }
    smuck_listener **link = &listener->listeners->first;
    while (*link != listener) {
        link = &(*link)->next;
    }
    *link = listener->next;
    /* A delivery under way may be about to follow its link, so freeing waits for the end. */
    cue_queue *queue = listener->listeners->queue;
    if (queue && queue->current) {
        listener->handler = NULL;
        listener->next_removed = queue->removed;
        queue->removed = listener;
    } else {
        free(listener);
    }
}

void listeners_clear(listener_list *listeners)
{
    for (smuck_listener *each = listeners->first, *next = NULL; each; each = next) {
        next = each->next;
        smuck_listener_free(each);
    }
}

void engine_cue(smuck_engine *engine, queued_cue *cue)
{
    cue->cue.sample = engine->schedule.now;
    if (ARRAY_PUSH(engine->cues.waiting, *cue)) {
        payload_retain(cue->payload);
    } else {
        engine_report_memory(engine);
    }
}

static void tell(const listener_list *listeners, const smuck_cue *cue)
{
    for (smuck_listener *each = listeners ? listeners->first : NULL; each; each = each->next) {
        if (each->handler) {
            each->handler(each->context, cue);
        }
    }
}

void cues_deliver(cue_queue *queue)
{
    if (queue->waiting.count == 0 || queue->current) {
        return;
    }
    for (size_t i = 0; i < queue->waiting.count; i++) {
        queued_cue current = queue->waiting.items[i]; /* Handlers may move the array. */
        const smuck_cue_kind kind = current.cue.kind;
        current.cue.note = kind == SMUCK_CUE_ON || kind == SMUCK_CUE_OFF ? &current.note : NULL;
        current.cue.event = kind == SMUCK_CUE_CONTROL ? &current.event : NULL;
        queue->current = &current;
        tell(&queue->everyone, &current.cue);
        tell(current.listeners, &current.cue);
        queue->current = NULL;
        payload_release(current.payload);
    }
    queue->waiting.count = 0;
    while (queue->removed) {
        smuck_listener *gone = queue->removed;
        queue->removed = gone->next_removed;
        free(gone);
    }
}

static void forget(queued_cue *queued, const smuck_playhead *head, const smuck_desk *desk)
{
    if (head && queued->cue.head == head) {
        queued->cue.head = NULL;
        queued->listeners = NULL;
    }
    if (queued->cue.desk == desk) {
        queued->cue.desk = NULL;
    }
}

void cues_forget(cue_queue *queue, const smuck_playhead *head, const smuck_desk *desk)
{
    ARRAY_EACH (queued, queue->waiting) {
        forget(queued, head, desk);
    }
    if (queue->current) {
        forget(queue->current, head, desk);
    }
}
