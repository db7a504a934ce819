#include "controls.h"

#include <support/array.h>

enum {
    CC_FIRST_SOUND = 70,
    CC_LAST_SOUND = 79,
    CC_PORTAMENTO_CONTROL = 84,
    CC_INCREMENT = 96,
    CENTRE = 64,
    FULL = 127,
};

static const uint8_t pedals[] = {SMUCK_CC_SUSTAIN, SMUCK_CC_SOSTENUTO, SMUCK_CC_SOFT,
                                 SMUCK_CC_HOLD};

/** What controller 121 resets, by the General MIDI recommended practice. */
static void reset(controls *state)
{
    state->controllers[SMUCK_CC_MODULATION] = 0;
    state->controllers[SMUCK_CC_EXPRESSION] = FULL;
    memset(&state->controllers[SMUCK_CC_SUSTAIN], 0, SMUCK_CC_SOFT - SMUCK_CC_SUSTAIN + 1);
    memset(&state->controllers[SMUCK_CC_NRPN_FINE], FULL, SMUCK_CC_RPN - SMUCK_CC_NRPN_FINE + 1);
    state->registered = true;
    state->bend = 0;
    state->pressure = 0;
}

controls controls_initial(void)
{
    /* The three entries are the bend's range, and fine and coarse tuning. */
    controls state = {
        .entry_count = 3,
        .entries = {{true, {0, 0}, {2, 0}},
                    {true, {0, 1}, {CENTRE, 0}},
                    {true, {0, 2}, {CENTRE, 0}}},
    };
    state.controllers[SMUCK_CC_VOLUME] = 100;
    state.controllers[SMUCK_CC_BALANCE] = CENTRE;
    state.controllers[SMUCK_CC_PAN] = CENTRE;
    memset(&state.controllers[CC_FIRST_SOUND], CENTRE, CC_LAST_SOUND - CC_FIRST_SOUND + 1);
    reset(&state);
    return state;
}

static data_entry selected_entry(const controls *state)
{
    const uint8_t coarse = state->registered ? SMUCK_CC_RPN : SMUCK_CC_NRPN;
    const uint8_t *values = state->controllers;
    return (data_entry){state->registered, {values[coarse], values[coarse - 1]}};
}

static bool is_same_parameter(const data_entry *a, const data_entry *b)
{
    return a->registered == b->registered && memcmp(a->number, b->number, sizeof a->number) == 0;
}

/** Its index, or the count of entries if it has none. */
static size_t find_entry(const controls *state, const data_entry *wanted)
{
    size_t index = 0;
    while (index < state->entry_count && !is_same_parameter(&state->entries[index], wanted)) {
        index++;
    }
    return index;
}

static void enter_data(controls *state, bool fine, uint8_t value)
{
    const data_entry selected = selected_entry(state);
    const size_t index = find_entry(state, &selected);
    if ((selected.number[0] == FULL && selected.number[1] == FULL) || index == MOST_DATA_ENTRIES) {
        return;
    }
    if (index == state->entry_count) {
        state->entries[state->entry_count++] = selected;
    }
    state->entries[index].value[fine] = value;
}

static bool is_selector(int number)
{
    return number >= SMUCK_CC_NRPN_FINE && number <= SMUCK_CC_RPN;
}

static void apply_controller(controls *state, int number, uint8_t value)
{
    const bool is_one_off = number == CC_PORTAMENTO_CONTROL || number >= STATEFUL_CONTROLLERS ||
                            number == CC_INCREMENT || number == CC_INCREMENT + 1;
    if (number == SMUCK_CC_RESET) {
        reset(state);
    } else if (number == SMUCK_CC_DATA || number == SMUCK_CC_DATA_FINE) {
        enter_data(state, number == SMUCK_CC_DATA_FINE, value);
    } else if (!is_one_off) {
        state->controllers[number] = value;
        state->registered = is_selector(number) ? number >= SMUCK_CC_RPN_FINE : state->registered;
    }
}

void controls_apply(controls *state, const smuck_event *event)
{
    if (event->kind == SMUCK_EVENT_CONTROLLER) {
        apply_controller(state, event->number, (uint8_t)event->value);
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
    control_sink *send;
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

static void select_parameter(const chase *run, const data_entry *wanted)
{
    const data_entry selected = selected_entry(run->state);
    if (!is_same_parameter(&selected, wanted)) {
        const int coarse = wanted->registered ? SMUCK_CC_RPN : SMUCK_CC_NRPN;
        send_event(run, SMUCK_EVENT_CONTROLLER, coarse, wanted->number[0]);
        send_event(run, SMUCK_EVENT_CONTROLLER, coarse - 1, wanted->number[1]);
    }
}

static void chase_entries(const chase *run, const controls *target)
{
    for (size_t i = 0; i < target->entry_count; i++) {
        const data_entry *wanted = &target->entries[i];
        const size_t index = find_entry(run->state, wanted);
        if (index == run->state->entry_count ||
            memcmp(run->state->entries[index].value, wanted->value, sizeof wanted->value) != 0) {
            select_parameter(run, wanted);
            send_event(run, SMUCK_EVENT_CONTROLLER, SMUCK_CC_DATA, wanted->value[0]);
            send_event(run, SMUCK_EVENT_CONTROLLER, SMUCK_CC_DATA_FINE, wanted->value[1]);
        }
    }
    const data_entry selected = selected_entry(target);
    select_parameter(run, &selected);
}

void controls_chase(controls *state, const controls *target, control_sink *send, void *context)
{
    const chase run = {state, send, context};
    /* A bank takes effect at the next program change. */
    bool new_bank = chase_controller(&run, SMUCK_CC_BANK, target->controllers[SMUCK_CC_BANK]);
    new_bank |= chase_controller(&run, SMUCK_CC_BANK_FINE, target->controllers[SMUCK_CC_BANK_FINE]);
    if (new_bank || state->program != target->program) {
        send_event(&run, SMUCK_EVENT_PROGRAM, 0, target->program);
    }
    chase_entries(&run, target);
    for (int number = 0; number < STATEFUL_CONTROLLERS; number++) {
        if (!is_selector(number)) {
            chase_controller(&run, number, target->controllers[number]);
        }
    }
    if (state->bend != target->bend) {
        send_event(&run, SMUCK_EVENT_BEND, 0, target->bend);
    }
    if (state->pressure != target->pressure) {
        send_event(&run, SMUCK_EVENT_PRESSURE, 0, target->pressure);
    }
    *state = *target;
}

void controls_lift_pedals(controls *state, control_sink *send, void *context)
{
    const chase run = {state, send, context};
    for (size_t i = 0; i < COUNT_OF(pedals); i++) {
        chase_controller(&run, pedals[i], 0);
    }
}
