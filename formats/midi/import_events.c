/* Which parts each message reaches. As on a synthesizer, a channel is one for all tracks. */
#include "import.h"

#include <score/limits.h>

void import_loose(midi_import *import, const midi_message *message)
{
    loose_event loose = {
        .track = message->track,
        .channel = message->status < MIDI_SYSEX ? message->status & 0x0F : -1,
        .event = midi_message_to_event(message),
    };
    loose.event.onset = smuck_beats(message->tick, import->score->resolution);
    import_check(import, score_add_loose_event(import->score, &loose));
}

typedef struct {
    smuck_part *const *items;
    size_t count;
} recipients;

/** The parts that a message is for. A key on a track without notes is for all. */
static recipients recipients_of(const midi_import *import, const midi_message *message)
{
    const recipients all = {import->score->parts.items, import->score->parts.count};
    if (message->status < MIDI_SYSEX) {
        const channel_route *route = import_route(import, message->track, message->status & 0x0F);
        return (recipients){route->parts.items, route->parts.count};
    }
    if (message->status == MIDI_SYSEX) {
        return (recipients){all.items, all.count > 0};
    }
    if (!midi_is_meta(message, META_KEY)) {
        return (recipients){0};
    }
    const midi_track *track = &import->sequence.tracks.items[message->track];
    const bool for_all =
        track->part_count == 0 || (message->track == 0 && import->sequence.chunks.format != 2);
    return for_all ? all : (recipients){all.items + track->first_part, track->part_count};
}

static smuck_status add_key(smuck_measure *measure, smuck_beat onset, const midi_message *message)
{
    if (measure->part->settings[SMUCK_PART_PERCUSSION]) {
        return SMUCK_OK;
    }
    /* A track's own key comes after the conductor's, and overrides it. */
    if (measure->marks.count > 0 &&
        smuck_beat_compare(ARRAY_LAST(measure->marks).onset, onset) == 0) {
        free(ARRAY_LAST(measure->marks).text);
        measure->marks.count--;
    }
    char major[] = "major";
    char minor[] = "minor";
    return measure_add_mark(measure, &(score_mark){.kind = MARK_KEY,
                                                   .onset = onset,
                                                   .staff = -1,
                                                   .value = (int8_t)message->bytes[0],
                                                   .text = message->bytes[1] == 1 ? minor : major});
}

static void deliver(midi_import *import, const midi_message *message)
{
    const recipients parts = recipients_of(import, message);
    const bool is_meta = message->status == MIDI_META;
    if (parts.items && parts.count > 0) {
        smuck_event event = midi_message_to_event(message);
        const size_t index = import_locate(import, message->tick, &event.onset);
        for (size_t i = 0; i < parts.count; i++) {
            smuck_measure *measure = parts.items[i]->measures.items[index];
            import_check(import, is_meta ? add_key(measure, event.onset, message)
                                         : smuck_measure_add_event(measure, &event));
        }
    }
    if (is_meta ? !midi_is_meta(message, META_TEMPO) : parts.count == 0) {
        import_loose(import, message);
    }
}

void import_count_events(midi_import *import)
{
    size_t copies = 0;
    ARRAY_EACH (message, import->sequence.messages) {
        copies += recipients_of(import, message).count;
        if (copies > LIMIT_MIDI_EVENTS) {
            smuck_fail(&import->error, SMUCK_ERROR_LIMIT,
                       "track %d, tick %lld: more than %d events, counted over all parts",
                       message->track, (long long)message->tick, LIMIT_MIDI_EVENTS);
            return;
        }
    }
}

void import_events(midi_import *import)
{
    for (size_t i = 0; !import->error.status && i < import->sequence.messages.count; i++) {
        deliver(import, &import->sequence.messages.items[i]);
    }
}
