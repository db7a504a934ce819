#include "restore.h"

#include "mpe.h"

#include <support/monotonic.h>

/** Without this wait, the end of a fade-out would ring on at full volume. */
static const double release_seconds = 0.4;

static void forget_all(midi_output *output)
{
    ARRAY_EACH (each, output->slots) {
        (*each)->was_reset = true;
    }
    output->zoned = false;
    output->edited = DIALECT_NONE;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        midi_channel_forget(&output->channels[channel]);
    }
}

void restore_send_sysex(midi_output *output, const smuck_event *event)
{
    const size_t size = midi_system_data_size(event);
    bool understood = false;
    bool changes = false;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        midi_system *system = &output->systems[channel];
        const midi_system before = *system;
        understood |= midi_system_apply(system, event) == size && size > 0;
        changes |= memcmp(before.values, system->values, sizeof before.values) != 0;
    }
    if (!understood || changes) {
        midi_port_send_bytes(output->port, event->bytes, event->size);
    }
    if (midi_system_reset_of(event)) {
        forget_all(output);
    } else if (!understood && midi_system_dialect_of(event)) {
        output->edited = midi_system_dialect_of(event);
    }
}

static void take_sysex(void *output, const smuck_event *event)
{
    restore_send_sysex(output, event);
}

void restore_after_return(midi_output *output)
{
    const unsigned returns = midi_port_returns(output->port);
    if (returns == output->returns) {
        return;
    }
    output->returns = returns;
    midi_system wanted[MIDI_CHANNELS];
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        wanted[channel] = output->systems[channel];
        output->systems[channel] = (midi_system){channel};
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        midi_system_chase(output->systems[channel], &wanted[channel], take_sysex, output);
        midi_channel_resend(&output->channels[channel]);
    }
}

/** Whether a part plays on the channel, or with -1 on any. */
static bool is_in_use(const midi_output *output, int channel)
{
    ARRAY_EACH (each, output->slots) {
        if ((*each)->is_set_up && (channel < 0 || (*each)->channel == channel)) {
            return true;
        }
    }
    return channel >= 0 && output->borrowers[channel];
}

void restore_system(midi_output *output)
{
    ARRAY_EACH (each, output->slots) {
        if ((*each)->needs_system) {
            return;
        }
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        midi_system_chase(output->systems[channel], &(midi_system){channel}, take_sysex, output);
    }
    if (output->edited && !is_in_use(output, -1)) {
        midi_system_send_reset(output->edited, take_sysex, output);
    }
}

void restore_system_for_others(midi_output *output)
{
    if (is_in_use(output, -1)) {
        restore_system(output);
    }
}

void restore_unused(midi_output *output)
{
    if (output->zoned && is_in_use(output, -1)) {
        return;
    }
    if (output->zoned) {
        mpe_set_zone(output, false);
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (!is_in_use(output, channel)) {
            midi_channel_restore(&output->channels[channel]);
        }
    }
    restore_system(output);
}

static void flag_change(void *changed, const smuck_event *event)
{
    (void)event;
    *(bool *)changed = true;
}

bool restore_must_wait(const midi_output *output, double time)
{
    if (monotonic_time() >= time + release_seconds) {
        return false;
    }
    bool changed = output->edited != DIALECT_NONE;
    for (int channel = 0; channel < MIDI_CHANNELS && !changed; channel++) {
        changed = midi_channel_is_changed(&output->channels[channel]);
        midi_system_chase(output->systems[channel], &(midi_system){channel}, flag_change, &changed);
    }
    return changed;
}

void restore_at_once(midi_output *output)
{
    const bool is_early = restore_must_wait(output, output->last_left);
    for (int channel = 0; is_early && channel < MIDI_CHANNELS; channel++) {
        if (output->channels[channel].used) {
            midi_channel_set(&output->channels[channel], SMUCK_CC_ALL_SOUND_OFF, 0);
        }
    }
    restore_unused(output);
}
