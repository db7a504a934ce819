/** What a General MIDI synthesizer remembers of a channel, as far as a part's settings go. */
#ifndef SMUCK_MIDI_CHANNEL_STATE_H
#define SMUCK_MIDI_CHANNEL_STATE_H

#include <score/nodes.h>
#include <support/midi_parameters.h>

typedef struct {
    int settings[PART_SETTING_COUNT];
    int selected_bank; /**< It takes effect at the next program change. */
    bool is_xg;
    midi_parameters parameters;
} channel_state;

channel_state channel_state_initial(int channel);

/** `event` is on the state's channel, or is SysEx. */
void channel_state_apply(channel_state *state, const smuck_event *event);

/** Whether the channel is master of an MPE zone that takes in the channel of the drums. */
bool channel_state_claims_drums(const channel_state *state);

#endif
