#include "channel_state.h"

#include <support/midi_protocol.h>
#include <support/midi_system.h>

channel_state channel_state_initial(int channel)
{
    return (channel_state){.settings = {
                               [SMUCK_PART_CHANNEL] = channel,
                               [SMUCK_PART_PERCUSSION] = channel == MIDI_DRUM_CHANNEL,
                               [SMUCK_PART_VOLUME] = 100,
                               [SMUCK_PART_PAN] = 64,
                           }};
}

static void apply_sysex(channel_state *state, const smuck_event *event)
{
    midi_system system = {state->settings[SMUCK_PART_CHANNEL]};
    midi_system_apply(&system, event);
    const midi_dialect reset = midi_system_reset_of(event);
    if (reset) {
        *state = channel_state_initial(system.channel);
        state->is_xg = reset == DIALECT_XG;
    } else if (system.values[SYSTEM_PART_DRUMS].dialect) {
        state->settings[SMUCK_PART_PERCUSSION] = system.values[SYSTEM_PART_DRUMS].raw != 0;
    }
}

static bool is_drum_bank(const channel_state *state, int bank)
{
    return bank / 128 == GM2_DRUM_BANK || (state->is_xg && bank / 128 >= XG_EFFECTS_BANK);
}

static void apply_program(channel_state *state, int program)
{
    int *settings = state->settings;
    /* Many files select bank 0 for the drums of channel 10, and mean them to stay drums. */
    const bool leaves_drums = is_drum_bank(state, settings[SMUCK_PART_BANK]) &&
                              (state->is_xg || settings[SMUCK_PART_CHANNEL] != MIDI_DRUM_CHANNEL);
    settings[SMUCK_PART_PROGRAM] = program;
    settings[SMUCK_PART_BANK] = state->selected_bank;
    if (is_drum_bank(state, state->selected_bank)) {
        settings[SMUCK_PART_PERCUSSION] = 1;
    } else if (leaves_drums || state->selected_bank / 128 == GM2_MELODY_BANK) {
        settings[SMUCK_PART_PERCUSSION] = 0;
    }
}

void channel_state_apply(channel_state *state, const smuck_event *event)
{
    const int controller = event->kind == SMUCK_EVENT_CONTROLLER ? event->number : -1;
    midi_parameters_apply(&state->parameters, event);
    if (event->kind == SMUCK_EVENT_SYSEX) {
        apply_sysex(state, event);
    } else if (event->kind == SMUCK_EVENT_PROGRAM) {
        apply_program(state, event->value);
    } else if (controller == SMUCK_CC_BANK) {
        state->selected_bank = event->value * 128 + state->selected_bank % 128;
    } else if (controller == SMUCK_CC_BANK_FINE) {
        state->selected_bank = state->selected_bank / 128 * 128 + event->value;
    } else if (controller == SMUCK_CC_VOLUME) {
        state->settings[SMUCK_PART_VOLUME] = event->value;
    } else if (controller == SMUCK_CC_PAN) {
        state->settings[SMUCK_PART_PAN] = event->value;
    }
}

bool channel_state_claims_drums(const channel_state *state)
{
    const int channel = state->settings[SMUCK_PART_CHANNEL];
    const int members = midi_parameters_get(&state->parameters, RPN_MPE_ZONE) / 128;
    return (channel == 0 || channel == MIDI_CHANNELS - 1) &&
           members >= abs(channel - MIDI_DRUM_CHANNEL);
}
