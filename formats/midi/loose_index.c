#include "loose_index.h"

void loose_index_add(loose_index *index, const midi_export *out, meta_type type)
{
    ARRAY_EACH (loose, out->score->loose_events) {
        if (loose_is_meta(loose, type)) {
            midi_message message = midi_message_from_event(&loose->event, 0);
            message.tick = export_tick(out, loose->event.onset);
            message.order = (uint32_t)(loose - out->score->loose_events.items);
            out->sink->out_of_memory |= !ARRAY_PUSH(*index, message);
        }
    }
    ARRAY_SORT(*index, midi_message_compare);
}

size_t loose_index_find(const loose_index *index, int64_t tick)
{
    return ARRAY_SEARCH(message, *index, message->tick < tick);
}
