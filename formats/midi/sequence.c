#include "sequence.h"

#include <smf.h>

/** The notes that sound on one key, oldest first. Each is one more than its index; 0 is none. */
typedef struct {
    uint32_t first;
    uint32_t last;
} open_notes;

typedef struct {
    midi_sequence *sequence;
    midi_track track;
    int64_t tick;
    int64_t last_event; /**< The tick of the track's last event that is kept. */
    size_t next_aside;
    size_t open_count;
    open_notes open[MIDI_CHANNELS][MIDI_KEYS];
} decoder;

static void start_note(decoder *reading, uint8_t channel, uint8_t key, uint8_t velocity)
{
    midi_note *notes = reading->sequence->notes.items;
    const uint32_t number = (uint32_t)++reading->sequence->notes.count;
    open_notes *queue = &reading->open[channel][key];
    const uint32_t previous = queue->first ? queue->last : 0;
    notes[number - 1] = (midi_note){reading->tick, -1, 0, previous, channel, key, velocity};
    *(queue->first ? &notes[queue->last - 1].next_open : &queue->first) = number;
    queue->last = number;
    reading->open_count++;
}

static void end_note(decoder *reading, uint8_t channel, uint8_t key, uint8_t release)
{
    open_notes *queue = &reading->open[channel][key];
    if (!queue->first) {
        flaw_at_tick(&reading->sequence->flaws, FLAW_STRAY_NOTE_OFF,
                     reading->sequence->tracks.count, reading->tick - reading->track.start);
        return;
    }
    midi_note *note = &reading->sequence->notes.items[queue->first - 1];
    note->end = reading->last_event = reading->tick;
    note->release = release;
    queue->first = note->next_open;
    reading->open_count--;
}

static bool add_message(decoder *reading, midi_message message)
{
    message.tick = reading->last_event = reading->tick;
    message.order = (uint32_t)reading->sequence->messages.count;
    message.track = (uint16_t)reading->sequence->tracks.count;
    return ARRAY_PUSH(reading->sequence->messages, message);
}

static bool take_aside(decoder *reading)
{
    const repaired_tracks *repaired = &reading->sequence->repaired;
    const aside event = repaired->asides.items[reading->next_aside++];
    const uint8_t *store =
        event.status == MIDI_META ? reading->sequence->flaws.source->bytes : repaired->sysex.items;
    const midi_message message = {.status = event.status,
                                  .data = {event.type},
                                  .bytes = store + event.offset,
                                  .size = event.size};
    if (midi_is_meta(&message, META_PORT)) {
        reading->track.port = message.bytes[0];
        reading->track.states_port = true;
    } else if (midi_is_meta(&message, META_DEVICE) && message.size > 0) {
        reading->track.device = message.bytes;
        reading->track.device_size = strnlen((const char *)message.bytes, message.size);
    }
    return add_message(reading, message);
}

static bool take_event(decoder *reading, const smf_event_t *event)
{
    const uint8_t status = event->midi_buffer[0];
    const uint8_t first = event->midi_buffer[1];
    const uint8_t second = event->midi_buffer_length > 2 ? event->midi_buffer[2] : 0;
    reading->tick += event->delta_time_pulses;
    if (status == MIDI_META) {
        return first != STANDS_FOR_ASIDE || take_aside(reading);
    }
    if (status >= MIDI_KEY_PRESSURE) {
        return add_message(reading, (midi_message){.status = status, .data = {first, second}});
    }
    if (status >= MIDI_NOTE_ON && second > 0) {
        start_note(reading, status & 0x0F, first, second);
    } else {
        end_note(reading, status & 0x0F, first, second);
    }
    return true;
}

/** smf_delete() searches a track for each of its events in turn, so empty the track first. */
static void delete_events(smf_track_t *track)
{
    for (guint i = 0; i < track->events_array->len; i++) {
        smf_event_t *event = g_ptr_array_index(track->events_array, i);
        event->track = NULL;
        smf_event_delete(event);
    }
    g_ptr_array_set_size(track->events_array, 0);
    track->number_of_events = 0;
}

static bool decode_piece(decoder *reading, track_piece piece)
{
    smf_t *smf = smf_load_from_memory(reading->sequence->repaired.bytes.items + piece.offset,
                                      (int)piece.size);
    smf_track_t *track = smf ? smf_get_track_by_number(smf, 1) : NULL;
    bool done = track != NULL;
    for (guint i = 0; done && i < track->events_array->len; i++) {
        done = take_event(reading, g_ptr_array_index(track->events_array, i));
    }
    if (track) {
        delete_events(track);
    }
    if (smf) {
        smf_delete(smf);
    }
    return done;
}

/**
 * Notes on one key end first in, first out, so after a lost note off each has taken the next one's.
 * This hands the offs on again, from the last. A note that none is left for lasts to the next.
 */
static void end_open_notes(decoder *reading, open_notes *queue)
{
    midi_note *notes = reading->sequence->notes.items;
    uint32_t holder = notes[queue->first - 1].previous; /* Of the last off that is left. */
    const midi_note *next = NULL;
    for (uint32_t number = queue->last; number != holder; number = next->previous) {
        midi_note *note = &notes[number - 1];
        note->lacks_off = !holder || notes[holder - 1].end <= note->tick;
        if (note->lacks_off) {
            note->end = !next ? reading->tick : next->tick > note->tick ? next->tick : next->end;
            note->release = 0;
            reading->open_count--;
        } else {
            note->end = notes[holder - 1].end;
            note->release = notes[holder - 1].release;
            holder = notes[holder - 1].previous;
        }
        next = note;
    }
    queue->first = 0;
}

static bool end_track(decoder *reading)
{
    midi_sequence *sequence = reading->sequence;
    midi_track *track = &reading->track;
    for (size_t i = track->first_note; reading->open_count > 0; i++) {
        const midi_note *note = &sequence->notes.items[i];
        if (note->end < 0) {
            end_open_notes(reading, &reading->open[note->channel][note->key]);
        }
    }
    track->note_count = sequence->notes.count - track->first_note;
    track->end = reading->tick;
    const midi_message end = {.status = MIDI_META, .data = {META_END}};
    if ((reading->tick > reading->last_event && !add_message(reading, end)) ||
        !ARRAY_PUSH(sequence->tracks, *track)) {
        return false;
    }
    reading->tick = reading->last_event = sequence->chunks.format == 2 ? reading->tick : 0;
    *track = (midi_track){.first_note = sequence->notes.count, .start = reading->tick};
    return true;
}

static bool decode(midi_sequence *sequence)
{
    decoder reading = {.sequence = sequence};
    if (!ARRAY_RESERVE(sequence->notes, sequence->repaired.note_count)) {
        return false;
    }
    ARRAY_EACH (piece, sequence->repaired.pieces) {
        if (!decode_piece(&reading, *piece) || (piece->ends_track && !end_track(&reading))) {
            return false;
        }
    }
    ARRAY_FREE(sequence->repaired.bytes);
    ARRAY_FREE(sequence->repaired.asides);
    if (!midi_number_devices(sequence)) {
        return false;
    }
    if (sequence->tracks.count > 1) {
        ARRAY_SORT(sequence->messages, midi_message_compare);
    }
    return true;
}

smuck_status midi_sequence_read(midi_sequence *sequence, const score_source *source,
                                smuck_error *error)
{
    sequence->flaws.source = source;
    smuck_status status = midi_find_chunks(&sequence->chunks, &sequence->flaws, error);
    /* Every track is repaired before any is decoded, so that a limit is met while that is cheap. */
    for (size_t i = 0; !status && i < sequence->chunks.tracks.count; i++) {
        status = midi_repair_track(&sequence->repaired, sequence->chunks.tracks.items[i],
                                   &sequence->flaws, error);
    }
    return status || decode(sequence) ? status : smuck_check(error, SMUCK_ERROR_MEMORY);
}

void midi_sequence_free(midi_sequence *sequence)
{
    ARRAY_FREE(sequence->chunks.tracks);
    ARRAY_FREE(sequence->repaired.bytes);
    ARRAY_FREE(sequence->repaired.pieces);
    ARRAY_FREE(sequence->repaired.asides);
    ARRAY_FREE(sequence->repaired.sysex);
    ARRAY_FREE(sequence->tracks);
    ARRAY_FREE(sequence->notes);
    ARRAY_FREE(sequence->messages);
}
