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

void restore_send_sysex(void *context, const smuck_event *event)
{
    midi_output *output = context;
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
        midi_system_chase(output->systems[channel], &wanted[channel], restore_send_sysex, output);
        midi_channel_resend(&output->channels[channel]);
    }
}

void restore_system(midi_output *output)
{
    ARRAY_EACH (each, output->slots) {
        if ((*each)->needs_system) {
            return;
        }
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        midi_system_chase(output->systems[channel], &(midi_system){channel}, restore_send_sysex,
                          output);
    }
    if (output->edited && !slots_use(&output->slots, NULL).set_up) {
        midi_system_send_reset(output->edited, restore_send_sysex, output);
    }
}

void restore_unused(midi_output *output)
{
    const unsigned set_up = slots_use(&output->slots, NULL).set_up;
    if (output->zoned && set_up) {
        return;
    }
    if (output->zoned) {
        mpe_set_zone(output, false);
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (!(set_up & 1U << channel) && !output->borrowers[channel]) {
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
