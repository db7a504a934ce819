#include "controls.h"

#include <support/general_midi.h>

/** Controllers below this have a fine byte, this much higher. */
enum { FINE_OFFSET = SMUCK_CC_BANK_FINE };

controls controls_initial(void)
{
    controls state = {.system.channel = -1};
    for (int number = 0; number < STATEFUL_CONTROLLERS; number++) {
        const int initial = general_midi_default(number);
        state.controllers[number] = (uint8_t)(initial < 0 ? 0 : initial);
    }
    state.controllers[SMUCK_CC_REVERB] = DEFAULT_REVERB;
    return state;
}

static void reset(controls *state)
{
    for (int number = 0; number < STATEFUL_CONTROLLERS; number++) {
        if (general_midi_resets(number)) {
            state->controllers[number] = (uint8_t)general_midi_default(number);
        }
    }
    state->bend = 0;
    state->pressure = 0;
}

static void apply_controller(controls *state, int number, uint8_t value)
{
    if (number == SMUCK_CC_RESET) {
        reset(state);
    } else if (general_midi_default(number) >= 0) {
        state->controllers[number] = value;
        if (number != SMUCK_CC_BANK && number < FINE_OFFSET) {
            state->controllers[number + FINE_OFFSET] = 0;
        }
    }
}

void controls_apply(controls *state, const smuck_event *event)
{
    if (event->kind == SMUCK_EVENT_CONTROLLER) {
        apply_controller(state, event->number, (uint8_t)event->value);
        midi_parameters_apply(&state->parameters, event);
    } else if (event->kind == SMUCK_EVENT_SYSEX) {
        midi_system_apply(&state->system, event);
    } else if (event->kind == SMUCK_EVENT_PROGRAM) {
        state->program = (uint8_t)event->value;
    } else if (event->kind == SMUCK_EVENT_BEND) {
        state->bend = (int16_t)event->value;
    } else if (event->kind == SMUCK_EVENT_PRESSURE) {
        state->pressure = (uint8_t)event->value;
    }
}

typedef struct {
    controls *state;
    midi_event_sink *send;
    void *context;
} chase;

static void send_event(const chase *run, smuck_event_kind kind, int number, int value)
{
    const smuck_event event = {kind, {0, 1}, number, value};
    controls_apply(run->state, &event);
    run->send(run->context, &event);
}

static bool chase_controller(const chase *run, int number, uint8_t value)
{
    const bool differs = run->state->controllers[number] != value;
    if (differs) {
        send_event(run, SMUCK_EVENT_CONTROLLER, number, value);
    }
    return differs;
}

static void chase_sound(const chase *run, const controls *target)
{
    int bank = target->controllers[SMUCK_CC_BANK];
    if (target->drums && bank == 0) {
        bank = general_midi_drum_bank(run->state->controllers[SMUCK_CC_BANK]);
    }
    /* A bank takes effect at the next program change. */
    bool new_bank = chase_controller(run, SMUCK_CC_BANK, (uint8_t)bank);
    new_bank |= chase_controller(run, SMUCK_CC_BANK_FINE, target->controllers[SMUCK_CC_BANK_FINE]);
    if (new_bank || run->state->program != target->program) {
        send_event(run, SMUCK_EVENT_PROGRAM, 0, target->program);
    }
}

void controls_chase(controls *state, const controls *target, midi_event_sink *send, void *context)
{
    const chase run = {state, send, context};
    midi_system_chase(state->system, &target->system, send, context);
    chase_sound(&run, target);
    midi_parameters_chase(state->parameters, &target->parameters, send, context);
    for (int number = SMUCK_CC_BANK + 1; number < STATEFUL_CONTROLLERS; number++) {
        chase_controller(&run, number, target->controllers[number]);
    }
    if (state->bend != target->bend) {
        send_event(&run, SMUCK_EVENT_BEND, 0, target->bend);
    }
    if (state->pressure != target->pressure) {
        send_event(&run, SMUCK_EVENT_PRESSURE, 0, target->pressure);
    }
    *state = *target;
}

void controls_lift_pedals(controls *state, midi_event_sink *send, void *context)
{
    const chase run = {state, send, context};
    for (int number = SMUCK_CC_SUSTAIN; number <= SMUCK_CC_HOLD; number++) {
        if (general_midi_is_pedal(number)) {
            chase_controller(&run, number, 0);
        }
    }
}
