/* What each channel is doing when its notes sound, and the parts that come of that. */
#include "import.h"

#include <score/limits.h>

static void reset_routes(midi_import *import)
{
    for (size_t i = 0; i < import->routes.count; i++) {
        import->routes.items[i].state = channel_state_initial((int)(i % MIDI_CHANNELS));
    }
}

/** Applies a message to the channels of its port. */
static void follow(const midi_import *import, const midi_message *message)
{
    const smuck_event event = midi_message_to_event(message);
    channel_route *port = import_route(import, message->track, 0);
    if (message->status < MIDI_SYSEX) {
        channel_state *state = &port[message->status & 0x0F].state;
        channel_state_apply(state, &event);
        if (channel_state_claims_drums(state)) {
            port[MIDI_DRUM_CHANNEL].state.settings[SMUCK_PART_PERCUSSION] = 0;
        }
    }
    for (size_t i = 0; message->status == MIDI_SYSEX && i < MIDI_CHANNELS; i++) {
        channel_state_apply(&port[i].state, &event);
    }
}

/* Notes */

static bool plays_drums_after(size_t turns, int channel)
{
    return (channel == MIDI_DRUM_CHANNEL) != (turns % 2 == 1);
}

/** All Sound Off, All Notes Off, and the changes of mode, which imply that. */
static bool ends_notes(int controller)
{
    return controller == SMUCK_CC_ALL_SOUND_OFF || controller >= SMUCK_CC_ALL_NOTES_OFF;
}

static bool take_message(const midi_import *import, const midi_message *message)
{
    const int kind = message->status < MIDI_SYSEX ? message->status & 0xF0 : message->status;
    channel_route *port = import_route(import, message->track, 0);
    if (kind == MIDI_CONTROLLER && ends_notes(message->data[0])) {
        return ARRAY_PUSH(port[message->status & 0x0F].silences, message->tick);
    }
    if (kind != MIDI_CONTROLLER && kind != MIDI_PROGRAM && kind != MIDI_SYSEX) {
        return true;
    }
    follow(import, message);
    bool done = true;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        channel_route *route = &port[channel];
        if (route->state.settings[SMUCK_PART_PERCUSSION] !=
            plays_drums_after(route->turns.count, channel)) {
            done &= ARRAY_PUSH(route->turns, message->tick);
        }
    }
    return done;
}

/** At one tick, other messages count as coming before the notes that start. */
static void settle_note(midi_import *import, int track, midi_note *note)
{
    const channel_route *route = import_route(import, track, note->channel);
    note->is_drum =
        plays_drums_after(ARRAY_SEARCH(tick, route->turns, *tick <= note->tick), note->channel);
    const size_t next = ARRAY_SEARCH(tick, route->silences, *tick <= note->tick);
    if (next < route->silences.count && route->silences.items[next] <= note->end) {
        note->end = route->silences.items[next];
    } else if (note->lacks_off) {
        flaw_at_tick(&import->sequence.flaws, FLAW_OPEN_NOTE, (size_t)track,
                     note->tick - import->sequence.tracks.items[track].start);
    }
}

void import_channels(midi_import *import)
{
    const midi_sequence *sequence = &import->sequence;
    bool done = true;
    ARRAY_EACH (track, sequence->tracks) {
        while (done && import->routes.count < ((size_t)track->port + 1) * MIDI_CHANNELS) {
            done = ARRAY_PUSH(import->routes, (channel_route){0});
        }
    }
    reset_routes(import);
    for (size_t i = 0; done && i < sequence->messages.count; i++) {
        done = take_message(import, &sequence->messages.items[i]);
    }
    for (size_t t = 0; done && t < sequence->tracks.count; t++) {
        const midi_track *track = &sequence->tracks.items[t];
        for (size_t i = 0; i < track->note_count; i++) {
            settle_note(import, (int)t, &sequence->notes.items[track->first_note + i]);
        }
    }
    import_check(import, done ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/* Parts */

typedef struct {
    int64_t tick;
    smuck_part *part;
} entrance;

static int compare_entrances(const void *a, const void *b)
{
    return ORDER_OF(((const entrance *)a)->tick, ((const entrance *)b)->tick);
}

static void add_part(midi_import *import, int track, const midi_note *first, entrance *entrances)
{
    const size_t index = import->score->parts.count;
    if (index == LIMIT_PARTS) {
        smuck_fail(&import->error, SMUCK_ERROR_LIMIT, "track %d: more than %d parts", track,
                   LIMIT_PARTS);
        return;
    }
    smuck_part *part = smuck_part_new();
    if (import_check(import, smuck_score_add(import->score, part))) {
        part->track = track;
        part->settings[SMUCK_PART_CHANNEL] = first->channel;
        part->settings[SMUCK_PART_PERCUSSION] = first->is_drum;
        entrances[index] = (entrance){first->tick, part};
        channel_route *route = import_route(import, track, first->channel);
        import_check(import, ARRAY_PUSH(route->parts, part) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
}

/** Gives each part the state of its channel at its first note. */
static void settle_parts(midi_import *import, entrance *entrances, size_t count)
{
    qsort(entrances, count, sizeof *entrances, compare_entrances);
    reset_routes(import);
    const midi_message *messages = import->sequence.messages.items;
    size_t next = 0;
    for (const entrance *each = entrances; each < entrances + count; each++) {
        for (; next < import->sequence.messages.count && messages[next].tick <= each->tick;
             next++) {
            follow(import, &messages[next]);
        }
        int *settings = each->part->settings;
        const channel_route *route =
            import_route(import, each->part->track, settings[SMUCK_PART_CHANNEL]);
        const int is_drum = settings[SMUCK_PART_PERCUSSION];
        memcpy(settings, route->state.settings, sizeof each->part->settings);
        settings[SMUCK_PART_PERCUSSION] = is_drum;
    }
}

void import_parts(midi_import *import)
{
    const midi_sequence *sequence = &import->sequence;
    entrance entrances[LIMIT_PARTS];
    for (size_t t = 0; !import->error.status && t < sequence->tracks.count; t++) {
        midi_track *track = &sequence->tracks.items[t];
        track->first_part = import->score->parts.count;
        const midi_note *firsts[2 * MIDI_CHANNELS] = {0};
        for (size_t i = track->note_count; i-- > 0;) {
            const midi_note *note = &sequence->notes.items[track->first_note + i];
            firsts[2 * note->channel + note->is_drum] = note;
        }
        for (size_t i = 0; !import->error.status && i < COUNT_OF(firsts); i++) {
            if (firsts[i]) {
                add_part(import, (int)t, firsts[i], entrances);
                track->part_count++;
            }
        }
    }
    if (!import->error.status) {
        settle_parts(import, entrances, import->score->parts.count);
    }
}
