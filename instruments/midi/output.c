#include "output.h"

#include <math.h>

/** MPE's lower zone: the first channel is for the whole instrument, and the rest for notes. */
enum { MPE_MASTER = 0, MPE_ZONE_PARAMETER = 6, MPE_BEND_CENTS = 4800 };

/** Detunings that are closer than this share a channel. */
static const double same_tuning_semitones = 0.005;

midi_output *midi_output_open(midi_address *address, const smuck_warnings *warnings,
                              smuck_error *error)
{
    midi_port *port = midi_port_open(address, NULL, warnings, error);
    if (!port) {
        return NULL;
    }
    midi_output *output = calloc(1, sizeof *output);
    if (!output) {
        midi_port_close(port);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    output->port = port;
    output->warnings = warnings;
    pthread_mutex_init(&output->lock, NULL);
    for (int i = 0; i < MIDI_CHANNELS; i++) {
        midi_channel_init(&output->channels[i], port, i);
    }
    return output;
}

void midi_output_close(midi_output *output)
{
    if (output) {
        midi_port_close(output->port);
        pthread_mutex_destroy(&output->lock);
        ARRAY_FREE(output->seats);
        free(output);
    }
}

/** Who is on a channel besides one seat. */
typedef struct {
    int seats;
    bool allotted; /**< One of them did not ask to be. */
    bool alike;    /**< One of them has that seat's program. */
    bool settled;
} company;

static company company_on(const midi_output *output, int channel, const midi_seat *seat)
{
    company found = {0};
    ARRAY_EACH (each, output->seats) {
        const midi_seat *other = *each;
        if (other != seat && other->channel == channel) {
            found.seats++;
            found.allotted = found.allotted || other->claim == CLAIM_ALLOTTED;
            found.alike = found.alike || other->wanted.program == seat->wanted.program;
            found.settled = found.settled || other->settled;
        }
    }
    return found;
}

/** An empty channel, else one with the same program, else the least crowded. */
static int allot(midi_output *output, const midi_seat *seat)
{
    int best = 0;
    int least_cost = INT32_MAX;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        const company others = company_on(output, channel, seat);
        const int cost = others.seats + (others.seats > 0 && !others.alike ? 1 << 20 : 0);
        if (channel != MIDI_DRUM_CHANNEL && cost < least_cost) {
            best = channel;
            least_cost = cost;
        }
    }
    if (least_cost > 0 && !output->crowded) {
        output->crowded = true;
        smuck_warn(output->warnings,
                   "there are more parts than the 16 MIDI channels of '%s' (10 is for drums), so "
                   "some share a channel and its controllers; send those to a second port",
                   midi_port_name(output->port));
    }
    return best;
}

/** A part that is loaded again, while its old self still plays, must reach the same receiver. */
static const midi_seat *predecessor(const midi_output *output, const midi_seat *seat)
{
    ARRAY_EACH (each, output->seats) {
        if (seat->identity && (*each)->identity == seat->identity &&
            (*each)->claim == CLAIM_ALLOTTED) {
            return *each;
        }
    }
    return NULL;
}

smuck_status midi_output_join(midi_output *output, midi_seat *seat, smuck_error *error)
{
    if (output->seats.count > 0 && output->seats.items[0]->mpe != seat->mpe) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the MIDI output '%s' is in use %s MPE",
                          midi_port_name(output->port), seat->mpe ? "without" : "with");
    }
    if (seat->mpe) {
        seat->claim = CLAIM_WRITTEN;
        seat->channel = MPE_MASTER;
    } else if (seat->claim == CLAIM_ALLOTTED) {
        const midi_seat *before = predecessor(output, seat);
        seat->channel = before ? before->channel : allot(output, seat);
    }
    if (!ARRAY_PUSH(output->seats, seat)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    ARRAY_EACH (each, output->seats) {
        midi_seat *other = *each;
        if (seat->claim != CLAIM_ALLOTTED && other->claim == CLAIM_ALLOTTED && !other->settled &&
            other->channel == seat->channel) {
            other->channel = allot(output, other);
        }
    }
    return SMUCK_OK;
}

void midi_output_leave(midi_output *output, const midi_seat *seat)
{
    for (size_t i = 0; i < output->seats.count; i++) {
        if (output->seats.items[i] != seat) {
            continue;
        }
        ARRAY_ERASE(output->seats, i, 1);
        if (!company_on(output, seat->channel, seat).settled) {
            midi_channel_relax(&output->channels[seat->channel]);
        }
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (output->borrowers[channel] == seat) {
            output->borrowers[channel] = NULL;
            midi_channel_relax(&output->channels[channel]);
        }
    }
}

static void set_zone(midi_output *output, bool zoned)
{
    output->zoned = zoned;
    midi_channel_set_registered(&output->channels[MPE_MASTER], MPE_ZONE_PARAMETER,
                                zoned ? MIDI_CHANNELS - 1 : 0, MIDI_UNSET);
    for (int channel = MPE_MASTER + 1; channel < MIDI_CHANNELS; channel++) {
        midi_channel_forget(&output->channels[channel]);
        output->channels[channel].told.bend_cents = zoned ? MPE_BEND_CENTS : MIDI_UNSET;
    }
}

void midi_output_settle(midi_output *output, const midi_seat *seat)
{
    if (seat->settled && !seat->unheeded) {
        return;
    }
    if (output->zoned != seat->mpe) {
        set_zone(output, seat->mpe);
    }
    ARRAY_EACH (each, output->seats) {
        midi_seat *other = *each;
        const bool related = other == seat || (seat->score && other->score == seat->score);
        if (related && (!other->settled || other->unheeded)) {
            other->settled = true;
            other->unheeded = false;
            output->borrowers[other->channel] = NULL;
            midi_channel_match(&output->channels[other->channel], &other->wanted);
        }
    }
}

static bool can_take(const midi_channel *channel, double detune)
{
    return !midi_channel_sounds(channel) || fabs(channel->detune - detune) < same_tuning_semitones;
}

/** The emptiest channel of the zone, and of those the one whose last note ended longest ago. */
static midi_channel *zone_member(midi_output *output)
{
    midi_channel *best = &output->channels[MPE_MASTER + 1];
    for (midi_channel *each = best + 1; each < output->channels + MIDI_CHANNELS; each++) {
        if (each->notes < best->notes ||
            (each->notes == best->notes && each->released < best->released)) {
            best = each;
        }
    }
    return best;
}

/** A channel of no part's: one that the seat has borrowed before, if that will do. */
static midi_channel *spare_channel(midi_output *output, const midi_seat *seat, double detune)
{
    midi_channel *silent = NULL;
    for (int number = 0; number < MIDI_CHANNELS; number++) {
        midi_channel *channel = &output->channels[number];
        if (number == MIDI_DRUM_CHANNEL || company_on(output, number, seat).seats > 0 ||
            number == seat->channel) {
            continue;
        }
        if (output->borrowers[number] == seat && can_take(channel, detune)) {
            return channel;
        }
        if (!silent && !midi_channel_sounds(channel)) {
            silent = channel;
        }
    }
    return silent;
}

static midi_channel *choose_channel(midi_output *output, midi_seat *seat, double detune)
{
    if (seat->mpe) {
        midi_channel *member = zone_member(output);
        output->borrowers[member->number] = seat;
        if (member->told.pressure != 0) {
            midi_channel_control(member, &(smuck_event){.kind = SMUCK_EVENT_PRESSURE});
        }
        return member;
    }
    midi_channel *home = &output->channels[seat->channel];
    midi_channel *spare = can_take(home, detune) || seat->claim == CLAIM_PINNED
                              ? NULL
                              : spare_channel(output, seat, detune);
    if (spare) {
        output->borrowers[spare->number] = seat;
        midi_channel_match(spare, &seat->wanted);
        return spare;
    }
    // Parts that were put together take turns with the program. A file's tracks mean to share it.
    const company others = company_on(output, seat->channel, seat);
    if (others.allotted || seat->claim == CLAIM_ALLOTTED) {
        midi_channel_match_sound(home, &seat->wanted);
    }
    return home;
}

midi_channel *midi_output_channel_for(midi_output *output, midi_seat *seat, double detune)
{
    midi_channel *channel = choose_channel(output, seat, detune);
    if (!midi_channel_sounds(channel)) {
        midi_channel_tune(channel, detune);
    } else if (!can_take(channel, detune) && !seat->out_of_tune) {
        seat->out_of_tune = true;
        smuck_warn(output->warnings,
                   "notes that need different pitch bends share MIDI channel %d of '%s', so some "
                   "are out of tune",
                   channel->number + 1, midi_port_name(output->port));
    }
    return channel;
}

void midi_output_control(midi_output *output, midi_seat *seat, const smuck_event *event)
{
    if (event->kind == SMUCK_EVENT_SYSEX) {
        midi_port_send_bytes(output->port, event->bytes, event->size);
        if (midi_sysex_resets(event->bytes, event->size)) {
            ARRAY_EACH (each, output->seats) {
                (*each)->unheeded = true;
            }
            output->zoned = false;
            for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
                midi_channel_forget(&output->channels[channel]);
            }
        }
        return;
    }
    midi_settings_apply(&seat->wanted, event);
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (channel == seat->channel || (!seat->mpe && output->borrowers[channel] == seat)) {
            midi_channel_control(&output->channels[channel], event);
        }
    }
}
