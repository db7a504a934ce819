#include "controls.h"

#include <score/beat_math.h>
#include <support/general_midi.h>
#include <support/midi_parameters.h>

int control_of(const smuck_event *event)
{
    /* Data entry means nothing apart from the selection before it. */
    switch (event->kind) {
    case SMUCK_EVENT_CONTROLLER:
        return midi_event_is_for_parameter(event) || event->number >= SMUCK_CC_ALL_SOUND_OFF
                   ? NO_CONTROL
                   : event->number;
    case SMUCK_EVENT_PROGRAM:
        return CONTROL_PROGRAM;
    case SMUCK_EVENT_BEND:
        return CONTROL_BEND;
    case SMUCK_EVENT_PRESSURE:
        return CONTROL_PRESSURE;
    default:
        return NO_CONTROL;
    }
}

bool control_is_pedal(int control)
{
    return control >= SMUCK_CC_SUSTAIN && control <= SMUCK_CC_HOLD;
}

smuck_event control_event(int control, int value)
{
    static const smuck_event_kind kinds[] = {SMUCK_EVENT_PROGRAM, SMUCK_EVENT_BEND,
                                             SMUCK_EVENT_PRESSURE};
    return control < CONTROL_PROGRAM
               ? (smuck_event){SMUCK_EVENT_CONTROLLER, BEAT_ZERO, control, value}
               : (smuck_event){kinds[control - CONTROL_PROGRAM], BEAT_ZERO, 0, value};
}

control_state controls_at_start(const smuck_part *part)
{
    control_state state = {{[CONTROL_PROGRAM] = (int16_t)part->settings[SMUCK_PART_PROGRAM]}};
    for (int i = 0; i < CONTROL_PROGRAM; i++) {
        const int value = general_midi_default(i);
        state.values[i] = (int16_t)(value < 0 ? 0 : value);
    }
    state.values[SMUCK_CC_BANK] = (int16_t)(part->settings[SMUCK_PART_BANK] >> 7);
    state.values[SMUCK_CC_BANK_FINE] = (int16_t)(part->settings[SMUCK_PART_BANK] & 0x7F);
    state.values[SMUCK_CC_VOLUME] = (int16_t)part->settings[SMUCK_PART_VOLUME];
    state.values[SMUCK_CC_PAN] = (int16_t)part->settings[SMUCK_PART_PAN];
    return state;
}

void controls_follow(control_state *state, const smuck_measure *measure)
{
    ARRAY_EACH (event, measure->events) {
        const int control = control_of(event);
        if (control != NO_CONTROL) {
            state->values[control] = (int16_t)event->value;
        }
    }
}

smuck_status controls_restate(smuck_measure *measure, const control_state *now,
                              const control_state *wanted)
{
    size_t added = 0;
    bool changes_bank = false;
    smuck_status status = SMUCK_OK;
    for (int i = 0; !status && i < CONTROL_COUNT; i++) {
        const bool differs = now->values[i] != wanted->values[i];
        changes_bank |= differs && (i == SMUCK_CC_BANK || i == SMUCK_CC_BANK_FINE);
        if (differs || (changes_bank && i == CONTROL_PROGRAM)) {
            const smuck_event event = control_event(i, wanted->values[i]);
            status = measure_insert_event(measure, added++, &event);
        }
    }
    return status;
}
