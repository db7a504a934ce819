#include "output.h"

#include "mpe.h"
#include "restore.h"

#include <math.h>

/** Detunings that are closer than this share a channel. */
static const double same_tuning_semitones = 0.005;

static void check_receiver(void *context)
{
    midi_output *output = context;
    pthread_mutex_lock(&output->lock);
    restore_after_return(output);
    if (!restore_must_wait(output, output->last_left)) {
        restore_unused(output);
    }
    pthread_mutex_unlock(&output->lock);
}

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
        output->systems[i].channel = i;
    }
    midi_port_on_check(port, check_receiver, output);
    return output;
}

void midi_output_prepare_close(midi_output *output)
{
    if (output) {
        midi_port_prepare_close(output->port);
        pthread_mutex_lock(&output->lock);
        restore_at_once(output);
        pthread_mutex_unlock(&output->lock);
    }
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

static bool is_related(const midi_seat *first, const midi_seat *second)
{
    return first == second || (first->score && first->score == second->score);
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
        mpe_seat(seat);
    } else if (seat->claim == CLAIM_ALLOTTED) {
        const midi_seat *before = predecessor(output, seat);
        seat->channel = before ? before->channel : allot(output, seat);
    }
    if (!ARRAY_PUSH(output->seats, seat)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    ARRAY_EACH (each, output->seats) {
        midi_seat *other = *each;
        seat->needs_system |= other->needs_system && is_related(other, seat);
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
        output->last_left = fmax(output->last_left, seat->last_played);
        if (!company_on(output, seat->channel, seat).settled) {
            midi_channel_lift_pedals(&output->channels[seat->channel]);
        }
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (output->borrowers[channel] == seat) {
            output->borrowers[channel] = NULL;
            midi_channel_lift_pedals(&output->channels[channel]);
        }
    }
    restore_system_for_others(output);
}

void midi_output_settle(midi_output *output, const midi_seat *seat)
{
    restore_after_return(output);
    if (seat->settled && !seat->unheeded) {
        return;
    }
    restore_system(output);
    if (output->zoned != seat->mpe) {
        mpe_set_zone(output, seat->mpe);
    }
    ARRAY_EACH (each, output->seats) {
        midi_seat *other = *each;
        if (is_related(other, seat) && (!other->settled || other->unheeded)) {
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
        return mpe_channel_for(output, seat);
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
        ARRAY_EACH (each, output->seats) {
            (*each)->needs_system |= is_related(*each, seat);
        }
        restore_send_sysex(output, event);
        return;
    }
    if (seat->mpe) {
        mpe_control(output, seat, event);
        return;
    }
    midi_settings_apply(&seat->wanted, event);
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (channel == seat->channel || output->borrowers[channel] == seat) {
            midi_channel_control(&output->channels[channel], event);
        }
    }
}
