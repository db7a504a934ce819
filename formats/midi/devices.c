/* Ports that tracks call by a device's name. A track's own port number comes first. */
#include "sequence.h"

static bool have_one_device(const midi_track *a, const midi_track *b)
{
    return a->device && a->device_size == b->device_size &&
           memcmp(a->device, b->device, a->device_size) == 0;
}

/** The port of the track's device, or else the first that is free. Past the last, it is 0. */
static uint8_t find_port(const midi_track *const *owners, const midi_track *track)
{
    int spare = -1;
    for (int port = 0; port < MIDI_PORTS; port++) {
        if (owners[port] && have_one_device(owners[port], track)) {
            return (uint8_t)port;
        }
        spare = spare < 0 && !owners[port] ? port : spare;
    }
    return (uint8_t)(spare < 0 ? 0 : spare);
}

bool midi_number_devices(midi_sequence *sequence)
{
    const midi_track *owners[MIDI_PORTS] = {0};
    ARRAY_EACH (track, sequence->tracks) {
        /* Notes that name no device are for port 0. A track of setup alone leaves it free. */
        const bool is_settled = track->states_port || (!track->device && track->note_count > 0);
        if (is_settled && !(owners[track->port] && owners[track->port]->device)) {
            owners[track->port] = track;
        }
    }
    ARRAY_EACH (track, sequence->tracks) {
        if (!track->device || track->states_port) {
            continue;
        }
        track->port = find_port(owners, track);
        owners[track->port] = owners[track->port] ? owners[track->port] : track;
        /* The score keeps the number as if the file had stated it, for the writer to go by. */
        const midi_message number = {.tick = track->start,
                                     .bytes = &track->port,
                                     .size = 1,
                                     .order = (uint32_t)sequence->messages.count,
                                     .track = (uint16_t)(track - sequence->tracks.items),
                                     .status = MIDI_META,
                                     .data = {META_PORT}};
        if (track->port > 0 && !ARRAY_PUSH(sequence->messages, number)) {
            return false;
        }
    }
    return true;
}
