#include "output.h"

#include "mpe.h"
#include "restore.h"

#include <glib.h>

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

midi_output *midi_output_open(const midi_connection *found, const smuck_warnings *warnings,
                              smuck_error *error)
{
    midi_output *output = g_new0(midi_output, 1);
    output->warnings = warnings;
    pthread_mutex_init(&output->lock, NULL);
    pthread_mutex_lock(&output->lock); // The port's first check must wait for the channels.
    output->port =
        midi_port_open(found, (midi_callbacks){NULL, check_receiver, output}, warnings, error);
    for (int i = 0; i < MIDI_CHANNELS; i++) {
        midi_channel_init(&output->channels[i], output->port, i);
        output->systems[i].channel = i;
    }
    pthread_mutex_unlock(&output->lock);
    if (!output->port) {
        midi_output_free(output);
        return NULL;
    }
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

void midi_output_free(midi_output *output)
{
    if (output) {
        pthread_mutex_destroy(&output->lock);
        ARRAY_FREE(output->slots);
        g_free(output);
    }
}

static void warn_if_crowded(midi_output *output, const channel_slot *slot)
{
    if (slot->crowded && !output->crowded) {
        output->crowded = true;
        smuck_warn(output->warnings,
                   "there are more parts than the 16 MIDI channels of '%s' (10 is for drums), so "
                   "some share a channel and its controllers; send those to a second port",
                   midi_port_name(output->port));
    }
}

smuck_status midi_output_join(midi_output *output, channel_slot *slot, smuck_error *error)
{
    if (output->slots.count > 0 && output->slots.items[0]->mpe != slot->mpe) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the MIDI output '%s' is in use %s MPE",
                          midi_port_name(output->port), slot->mpe ? "without" : "with");
    }
    if (!ARRAY_PUSH(output->slots, slot)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    if (slot->mpe) {
        mpe_prepare_slot(slot);
    }
    slot->piece = ++output->slots_made;
    slots_plan(&output->slots, slot);
    ARRAY_EACH (each, output->slots) {
        if ((*each)->piece == slot->piece) {
            slot->needs_system |= (*each)->needs_system;
            warn_if_crowded(output, *each);
        }
    }
    return SMUCK_OK;
}

void midi_output_leave(midi_output *output, const channel_slot *slot)
{
    for (size_t i = 0; i < output->slots.count; i++) {
        if (output->slots.items[i] != slot) {
            continue;
        }
        ARRAY_ERASE(output->slots, i, 1);
        output->last_left = fmax(output->last_left, slot->last_played);
        if (slot->is_set_up || slot->has_stopped) {
            slots_offer(&output->slots, slot);
        }
        if (slot->is_set_up && !(slots_use(&output->slots, NULL).set_up & 1U << slot->channel)) {
            midi_channel_lift_pedals(&output->channels[slot->channel]);
        }
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (output->borrowers[channel] == slot) {
            output->borrowers[channel] = NULL;
            midi_channel_lift_pedals(&output->channels[channel]);
        }
    }
    // A part that is playing cannot wait for the notes of another to die away.
    if (slots_use(&output->slots, NULL).set_up) {
        restore_system(output);
    }
}

static void set_up_channel(midi_output *output, channel_slot *slot)
{
    if (!slot->is_set_up) {
        slots_place(&output->slots, slot);
        warn_if_crowded(output, slot);
    }
    // A part that has stopped there must send nothing more until it has a channel again.
    ARRAY_EACH (each, output->slots) {
        channel_slot *other = *each;
        if (other->channel == slot->channel && other->piece != slot->piece && !other->playing) {
            other->is_set_up = false;
        }
    }
    slot->is_set_up = true;
    slot->was_reset = false;
    output->borrowers[slot->channel] = NULL;
    midi_channel_match(&output->channels[slot->channel], &slot->wanted);
}

void midi_output_set_up(midi_output *output, channel_slot *slot)
{
    restore_after_return(output);
    if (slot->is_set_up && !slot->was_reset) {
        return;
    }
    slots_arrive(&output->slots, slot);
    restore_system(output);
    if (output->zoned != slot->mpe) {
        mpe_set_zone(output, slot->mpe);
    }
    ARRAY_EACH (each, output->slots) {
        channel_slot *other = *each;
        if (other->piece == slot->piece && other->arrived &&
            (!other->is_set_up || other->was_reset)) {
            set_up_channel(output, other);
        }
    }
}

static bool can_take(const midi_channel *channel, double detune)
{
    return !midi_channel_sounds(channel) || fabs(channel->detune - detune) < same_tuning_semitones;
}

/** A channel of no part's: one that the slot has borrowed before, if that will do. */
static midi_channel *spare_channel(midi_output *output, const channel_slot *slot, double detune)
{
    const unsigned taken = slots_use(&output->slots, NULL).taken;
    midi_channel *silent = NULL;
    for (int number = 0; number < MIDI_CHANNELS; number++) {
        midi_channel *channel = &output->channels[number];
        if (number == MIDI_DRUM_CHANNEL || taken & 1U << number) {
            continue;
        }
        if (output->borrowers[number] == slot && can_take(channel, detune)) {
            return channel;
        }
        if (!silent && !midi_channel_sounds(channel)) {
            silent = channel;
        }
    }
    return silent;
}

static midi_channel *choose_channel(midi_output *output, channel_slot *slot, double detune)
{
    if (slot->mpe) {
        return mpe_channel_for(output, slot);
    }
    midi_channel *home = &output->channels[slot->channel];
    midi_channel *spare = can_take(home, detune) || slot->claim == CLAIM_PINNED
                              ? NULL
                              : spare_channel(output, slot, detune);
    if (spare) {
        output->borrowers[spare->number] = slot;
        midi_channel_match(spare, &slot->wanted);
        return spare;
    }
    // Parts that were put together take turns with the program. A file's tracks mean to share it.
    if (slot->claim == CLAIM_ALLOTTED ||
        slots_use(&output->slots, slot).allotted & 1U << slot->channel) {
        midi_channel_match_sound(home, &slot->wanted);
    }
    return home;
}

midi_channel *midi_output_channel_for(midi_output *output, channel_slot *slot, double detune)
{
    midi_channel *channel = choose_channel(output, slot, detune);
    if (!midi_channel_sounds(channel)) {
        midi_channel_tune(channel, detune);
    } else if (!can_take(channel, detune) && !slot->out_of_tune) {
        slot->out_of_tune = true;
        smuck_warn(output->warnings,
                   "notes that need different pitch bends share MIDI channel %d of '%s', so some "
                   "are out of tune",
                   channel->number + 1, midi_port_name(output->port));
    }
    return channel;
}

void midi_output_control(midi_output *output, channel_slot *slot, const smuck_event *event)
{
    if (event->kind == SMUCK_EVENT_SYSEX) {
        ARRAY_EACH (each, output->slots) {
            (*each)->needs_system |= (*each)->piece == slot->piece;
        }
        restore_send_sysex(output, event);
        return;
    }
    if (slot->mpe) {
        mpe_control(output, slot, event);
        return;
    }
    midi_settings_apply(&slot->wanted, event);
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (channel == slot->channel || output->borrowers[channel] == slot) {
            midi_channel_control(&output->channels[channel], event);
        }
    }
}
