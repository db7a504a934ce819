#include "channel_state.h"

#include "message.h"

/* Values of controller 0. */
enum { GM2_DRUM_BANK = 120, GM2_MELODY_BANK = 121, XG_FIRST_DRUM_BANK = 126 };

/* In a pattern, any byte. */
enum { ANY = -1 };

channel_state channel_state_initial(int channel)
{
    return (channel_state){.settings = {
                               [SMUCK_PART_CHANNEL] = channel,
                               [SMUCK_PART_PERCUSSION] = channel == MIDI_DRUM_CHANNEL,
                               [SMUCK_PART_VOLUME] = 100,
                               [SMUCK_PART_PAN] = 64,
                           }};
}

/** Whether a SysEx message matches `pattern`, which ends as the message does, with F7. */
static bool matches(const smuck_event *event, const int *pattern)
{
    for (size_t i = 0; i < event->size && (pattern[i] == ANY || pattern[i] == event->bytes[i]);
         i++) {
        if (pattern[i] == STATUS_ESCAPE) {
            return true;
        }
    }
    return false;
}

static void apply_sysex(channel_state *state, const smuck_event *event)
{
    const int channel = state->settings[SMUCK_PART_CHANNEL];
    /* Roland counts the drum channel first. */
    const int block = channel == MIDI_DRUM_CHANNEL ? 0 : channel + (channel < MIDI_DRUM_CHANNEL);
    static const int gm_on[] = {0xF0, 0x7E, ANY, 0x09, ANY, 0xF7};
    static const int gs_reset[] = {0xF0, 0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x7F, 0x00, ANY, 0xF7};
    static const int xg_on[] = {0xF0, 0x43, ANY, 0x4C, 0x00, 0x00, 0x7E, 0x00, 0xF7};
    const int gs_drums[] = {0xF0, 0x41, ANY, 0x42, 0x12, 0x40, 0x10 + block, 0x15, ANY, ANY, 0xF7};
    const int xg_drums[] = {0xF0, 0x43, ANY, 0x4C, 0x08, channel, 0x07, ANY, 0xF7};
    if (matches(event, gm_on) || matches(event, gs_reset) || matches(event, xg_on)) {
        *state = channel_state_initial(channel);
        state->is_xg = matches(event, xg_on);
    } else if (matches(event, gs_drums)) {
        state->settings[SMUCK_PART_PERCUSSION] = event->bytes[8] != 0;
    } else if (matches(event, xg_drums)) {
        state->settings[SMUCK_PART_PERCUSSION] = event->bytes[7] != 0;
    }
}

static void apply_program(channel_state *state, int program)
{
    const int coarse = state->selected_bank / 128;
    state->settings[SMUCK_PART_PROGRAM] = program;
    state->settings[SMUCK_PART_BANK] = state->selected_bank;
    if (coarse == GM2_DRUM_BANK || (state->is_xg && coarse >= XG_FIRST_DRUM_BANK)) {
        state->settings[SMUCK_PART_PERCUSSION] = 1;
    } else if (coarse == GM2_MELODY_BANK) {
        state->settings[SMUCK_PART_PERCUSSION] = 0;
    }
}

void channel_state_apply(channel_state *state, const smuck_event *event)
{
    const int controller = event->kind == SMUCK_EVENT_CONTROLLER ? event->number : -1;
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
