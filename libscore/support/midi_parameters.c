#include <support/midi_parameters.h>

#include <support/midi_protocol.h>

#include <math.h>
#include <string.h>

enum { COARSE = 128, CENTRE = 64 * COARSE };

static int default_of(int number)
{
    static const int registered[RPN_COUNT] = {
        [RPN_BEND_RANGE] = 2 * COARSE,
        [RPN_FINE_TUNING] = CENTRE,
        [RPN_COARSE_TUNING] = CENTRE,
        [RPN_MODULATION_RANGE] = 64,
    };
    /* GS and XG have offsets to vibrato, filter and envelope here, and to a drum's pitch. */
    const int page = (number - NRPN_FIRST) / COARSE;
    const bool is_offset = page == 0x01 || (page >= 0x14 && page <= 0x19);
    return number < RPN_COUNT ? registered[number] : is_offset ? CENTRE : -1;
}

/** Its index, or the count if it is not set. */
static size_t find(const midi_parameters *state, int number)
{
    size_t index = 0;
    while (index < state->count && state->entries[index].number != number) {
        index++;
    }
    return index;
}

bool midi_parameters_has(const midi_parameters *state, int number)
{
    return find(state, number) < state->count;
}

int midi_parameters_get(const midi_parameters *state, int number)
{
    const size_t index = find(state, number);
    return index < state->count ? state->entries[index].value : default_of(number);
}

void midi_parameters_set(midi_parameters *state, int number, int value)
{
    /* Room is kept for those that decide the pitch. */
    const size_t room = MAX_MIDI_PARAMETERS - (number < RPN_COUNT ? 0 : RPN_COUNT);
    const size_t index = find(state, number);
    if (index < state->count || index < room) {
        state->entries[index] = (midi_parameter){(uint16_t)number, (uint16_t)value};
        state->count = (uint8_t)(state->count + (index == state->count));
    }
}

int midi_parameters_selected(const midi_parameters *state)
{
    const uint8_t *pair = &state->selectors[state->non_registered ? 0 : 2];
    const int number = RPN_NONE - pair[1] * COARSE - pair[0];
    return state->non_registered && number != RPN_NONE ? NRPN_FIRST + number : number;
}

bool midi_event_is_for_parameter(const smuck_event *event)
{
    return event->kind == SMUCK_EVENT_CONTROLLER &&
           (event->number == SMUCK_CC_DATA || event->number == SMUCK_CC_DATA_FINE ||
            (event->number >= MIDI_CC_INCREMENT && event->number <= SMUCK_CC_RPN));
}

/** A bend range steps by cents, which carry at 100, and some parameters have no fine byte. */
static int stepped(int number, int value, int step)
{
    if (number == RPN_BEND_RANGE) {
        const int cents = value / COARSE * 100 + value % COARSE + step;
        return cents < 0 ? -1 : cents / 100 * COARSE + cents % 100;
    }
    const bool is_coarse = number >= RPN_COARSE_TUNING && number <= RPN_TUNING_BANK;
    return value + step * (is_coarse ? COARSE : 1);
}

static int enter_data(midi_parameters *state, int controller, int data)
{
    const int number = midi_parameters_selected(state);
    const int old = midi_parameters_get(state, number);
    const int value = controller == SMUCK_CC_DATA ? data * COARSE
                      : old < 0                   ? -1
                      : controller == SMUCK_CC_DATA_FINE
                          ? old / COARSE * COARSE + data
                          : stepped(number, old, controller == MIDI_CC_INCREMENT ? 1 : -1);
    if (number == RPN_NONE || value < 0 || value >= COARSE * COARSE) {
        return RPN_NONE;
    }
    midi_parameters_set(state, number, value);
    return number;
}

int midi_parameters_apply(midi_parameters *state, const smuck_event *event)
{
    if (event->kind == SMUCK_EVENT_CONTROLLER && event->number == SMUCK_CC_RESET) {
        memset(state->selectors, 0, sizeof state->selectors);
    }
    if (!midi_event_is_for_parameter(event)) {
        return RPN_NONE;
    }
    if (event->number < SMUCK_CC_NRPN_FINE) {
        return enter_data(state, event->number, event->value);
    }
    state->selectors[event->number - SMUCK_CC_NRPN_FINE] = (uint8_t)(MIDI_MAX_DATA - event->value);
    state->non_registered = event->number < SMUCK_CC_RPN_FINE;
    return RPN_NONE;
}

typedef struct {
    midi_parameters state;
    midi_event_sink *send;
    void *context;
} chase;

static void send_controller(chase *run, int number, int value)
{
    const smuck_event event = controller_event(number, value);
    midi_parameters_apply(&run->state, &event);
    run->send(run->context, &event);
}

static void select_parameter(chase *run, int number)
{
    if (midi_parameters_selected(&run->state) != number) {
        const int coarse = number < NRPN_FIRST ? SMUCK_CC_RPN : SMUCK_CC_NRPN;
        send_controller(run, coarse, number / COARSE % COARSE);
        send_controller(run, coarse - 1, number % COARSE);
    }
}

/** The fine byte is sent though it is 0, since not every receiver clears it as MIDI says to. */
static void send_parameter(chase *run, int number, int value)
{
    select_parameter(run, number);
    send_controller(run, SMUCK_CC_DATA, value / COARSE);
    if (number != RPN_MPE_ZONE && (number < NRPN_FIRST || value % COARSE != 0)) {
        send_controller(run, SMUCK_CC_DATA_FINE, value % COARSE);
    }
}

void midi_parameters_chase(midi_parameters from, const midi_parameters *to, midi_event_sink *send,
                           void *context)
{
    chase run = {from, send, context};
    for (const midi_parameter *old = from.entries; old < from.entries + from.count; old++) {
        const int initial = default_of(old->number);
        if (!midi_parameters_has(to, old->number) && initial >= 0 && initial != old->value) {
            send_parameter(&run, old->number, initial);
        }
    }
    for (const midi_parameter *wanted = to->entries; wanted < to->entries + to->count; wanted++) {
        if (!midi_parameters_has(&from, wanted->number) ||
            midi_parameters_get(&from, wanted->number) != wanted->value) {
            send_parameter(&run, wanted->number, wanted->value);
        }
    }
    select_parameter(&run, midi_parameters_selected(to));
}

double midi_parameters_bend_range(const midi_parameters *state)
{
    const int range = midi_parameters_get(state, RPN_BEND_RANGE);
    const int semitones = range / COARSE;
    return semitones + range % COARSE / 100.0;
}

double midi_parameters_tuning(const midi_parameters *state)
{
    const int semitones = midi_parameters_get(state, RPN_COARSE_TUNING) / COARSE - CENTRE / COARSE;
    return semitones + (double)(midi_parameters_get(state, RPN_FINE_TUNING) - CENTRE) / CENTRE;
}

int midi_parameters_add_bend(const midi_parameters *state, int bend, double semitones)
{
    const double range = fmax(midi_parameters_bend_range(state), 0.01);
    return (int)lround(fmin(fmax(bend + semitones / range * CENTRE, -CENTRE), CENTRE - 1));
}

bool channel_pitch_apply(channel_pitch *pitch, const smuck_event *event)
{
    const double before = pitch->semitones;
    midi_parameters_apply(&pitch->parameters, event);
    if (event->kind == SMUCK_EVENT_BEND) {
        pitch->bend = event->value;
    } else if (event->kind == SMUCK_EVENT_CONTROLLER && event->number == SMUCK_CC_RESET) {
        pitch->bend = 0;
    }
    pitch->semitones = midi_parameters_bend_range(&pitch->parameters) * pitch->bend / CENTRE +
                       midi_parameters_tuning(&pitch->parameters);
    return pitch->semitones != before;
}
