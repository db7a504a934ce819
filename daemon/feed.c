#include "feed.h"

#include <smuck/listener.h>

enum { MAX_UNFETCHED = 16384 };

static void hear(void *context, const smuck_cue *cue)
{
    const feed *self = context;
    if (cue->kind == SMUCK_CUE_CONTROL || cue->kind > SMUCK_CUE_END) {
        return;
    }
    feed_item item = {cue->kind, cue->sample, lineup_id_of(self->lineup, cue->head),
                      cue->part, cue->voice,  .position = cue->position};
    if (cue->note) {
        item.pitch = cue->note->pitch;
        item.velocity = cue->note->velocity;
    }
    ARRAY_EACH (each, self->subscribers) {
        feed_batch *batch = *each;
        batch->lost += batch->items.count >= MAX_UNFETCHED || !ARRAY_PUSH(batch->items, item);
    }
}

bool feed_join(feed *self, feed_batch *batch)
{
    if (!self->listener) {
        self->listener = smuck_engine_listen(self->lineup->stage->engine, hear, self);
    }
    return self->listener && ARRAY_PUSH(self->subscribers, batch);
}

void feed_leave(feed *self, const feed_batch *batch)
{
    for (size_t i = self->subscribers.count; i-- > 0;) {
        if (self->subscribers.items[i] == batch) {
            ARRAY_ERASE(self->subscribers, i, 1);
        }
    }
    if (self->subscribers.count == 0) {
        ARRAY_FREE(self->subscribers);
        smuck_listener_free(self->listener);
        self->listener = NULL;
    }
}

static json_t *describe(const feed_item *item, const smuck_engine *engine)
{
    static const char *const names[] = {
        [SMUCK_CUE_ON] = "on",       [SMUCK_CUE_OFF] = "off",   [SMUCK_CUE_PLAY] = "play",
        [SMUCK_CUE_PAUSE] = "pause", [SMUCK_CUE_JUMP] = "jump", [SMUCK_CUE_END] = "end",
    };
    json_t *event =
        json_pack("{ss sI sf so}", "event", names[item->kind], "sample", (json_int_t)item->sample,
                  "time", smuck_engine_time_of(engine, item->sample), "id",
                  item->id ? json_integer((json_int_t)item->id) : json_null());
    const bool is_note = item->kind == SMUCK_CUE_ON || item->kind == SMUCK_CUE_OFF;
    json_object_update_new(
        event, is_note ? json_pack("{sI si sf sf}", "part", (json_int_t)item->part, "voice",
                                   item->voice, "pitch", item->pitch, "velocity", item->velocity)
                       : json_pack("{sf}", "position", item->position));
    return event;
}

void feed_describe(feed_batch *batch, const smuck_engine *engine, json_t *events)
{
    ARRAY_EACH (item, batch->items) {
        json_array_append_new(events, describe(item, engine));
    }
    if (batch->lost > 0) {
        json_array_append_new(
            events, json_pack("{ss sI}", "event", "lost", "count", (json_int_t)batch->lost));
    }
    batch->items.count = 0;
    batch->lost = 0;
}
