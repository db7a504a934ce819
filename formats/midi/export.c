#include "export.h"

#include <score/beat_math.h>

/* A message's order is its rank, and below that how many came before it. */
enum { RANK_SHIFT = 29 };

int64_t export_tick(const midi_export *out, smuck_beat beat)
{
    const int64_t tick = beat_nearest_tick(beat, out->resolution);
    return tick < INT64_MAX / 2 ? tick : INT64_MAX / 2;
}

int64_t export_tick_in(const midi_export *out, const smuck_measure *measure, smuck_beat onset)
{
    const smuck_beat beat = smuck_beat_add(measure->onset, onset);
    return export_tick(out, smuck_beat_is_valid(beat) ? beat : measure->onset);
}

void export_message(midi_export *out, message_place place, midi_message message)
{
    message.track = out->one_track ? 0 : place.track;
    message.tick = place.tick;
    message.order = (uint32_t)place.rank << RANK_SHIFT | (uint32_t)out->messages.count;
    out->sink->out_of_memory |=
        out->messages.count >> RANK_SHIFT || !ARRAY_PUSH(out->messages, message);
}

void export_meta(midi_export *out, message_place place, meta_type type, const void *bytes,
                 size_t size)
{
    uint8_t *copy = malloc(size + 1);
    if (!copy || !ARRAY_PUSH(out->data, copy)) {
        free(copy);
        out->sink->out_of_memory = true;
        return;
    }
    memcpy(copy, bytes, size);
    export_message(
        out, place,
        (midi_message){
            .status = MIDI_META, .data = {(uint8_t)type}, .bytes = copy, .size = (uint32_t)size});
}

void export_loose(midi_export *out, const loose_event *loose)
{
    const message_place place = {out->source_tracks.items[source_track_index(loose->track)].track,
                                 export_tick(out, loose->event.onset), RANK_CONDUCTOR};
    export_message(out, place, midi_message_from_event(&loose->event, loose->channel & 0x0F));
}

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
