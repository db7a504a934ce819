/* A desk's parameters by name: the instrument's first, then its own. */
#include "desk.h"

#include <support/decimal.h>

#include <math.h>

/** One of the desk's own parameters: a level, or else an event. */
typedef struct {
    const char *name;
    double min;
    double max;
    size_t level_offset; /**< In the desk; 0 for an event. */
    smuck_event_kind kind;
    int number;
} own_parameter;

static const own_parameter own_parameters[] = {
    {"gain", 0, 4, offsetof(smuck_desk, gain)},     {"pan", -1, 1, offsetof(smuck_desk, pan)},
    {"reverb", 0, 1, offsetof(smuck_desk, reverb)}, {"bend", -8192, 8191, 0, SMUCK_EVENT_BEND},
    {"pressure", 0, 127, 0, SMUCK_EVENT_PRESSURE},  {"program", 0, 127, 0, SMUCK_EVENT_PROGRAM},
};

static bool find_own(const char *name, own_parameter *found)
{
    for (size_t i = 0; i < COUNT_OF(own_parameters); i++) {
        if (strcmp(name, own_parameters[i].name) == 0) {
            *found = own_parameters[i];
            return true;
        }
    }
    long number = 0;
    if (strncmp(name, "cc", 2) != 0 || !decimal_parse_integer(name + 2, 0, 127, &number)) {
        return false;
    }
    *found = (own_parameter){name, 0, 127, 0, SMUCK_EVENT_CONTROLLER, (int)number};
    return true;
}

static int get_controller(const smuck_desk *desk, int number)
{
    if (number >= SMUCK_CC_NRPN_FINE && number <= SMUCK_CC_RPN) {
        return 127 - desk->controls.parameters.selectors[number - SMUCK_CC_NRPN_FINE];
    }
    return number < STATEFUL_CONTROLLERS
               ? desk_controller_value(desk, desk->controls.controllers[number])
               : 0;
}

static double get_own(const smuck_desk *desk, const own_parameter *own)
{
    if (own->level_offset) {
        return *(const double *)((const char *)desk + own->level_offset);
    }
    switch (own->kind) {
    case SMUCK_EVENT_BEND:
        return desk->controls.bend;
    case SMUCK_EVENT_PRESSURE:
        return desk->controls.pressure;
    case SMUCK_EVENT_PROGRAM:
        return desk->controls.program;
    default:
        return get_controller(desk, own->number);
    }
}

static void set_own(smuck_desk *desk, const own_parameter *own, double value)
{
    value = fmin(fmax(value, own->min), own->max);
    if (!own->level_offset) {
        const smuck_event event = {own->kind, {0, 1}, own->number, (int)lround(value)};
        desk_control(desk, &event, NULL);
        return;
    }
    double *level = (double *)((char *)desk + own->level_offset);
    *level = value;
    if (level == &desk->reverb && desk->instrument && desk->instrument->type.mix) {
        const smuck_event send = controller_event(SMUCK_CC_REVERB, (int)lround(value * 127));
        desk_control(desk, &send, NULL);
    } else {
        desk_send_levels(desk);
    }
}

static int find_in_instrument(const smuck_desk *desk, const char *name, double *value)
{
    const smuck_instrument *instrument = desk->instrument;
    return instrument && instrument->type.find
               ? instrument->type.find(instrument->state, name, value)
               : -1;
}

bool desk_instrument_has(const smuck_desk *desk, const char *name)
{
    return find_in_instrument(desk, name, &(double){0}) >= 0;
}

static void send_value(smuck_desk *desk, int parameter, int voice_index, double value)
{
    smuck_instrument *instrument = desk->instrument;
    if (voice_index == SMUCK_EVERY_VOICE && instrument->type.remember) {
        instrument->type.remember(instrument->state, parameter, value);
    }
    engine_send(desk->engine, (message){MESSAGE_SET, voice_index, .instrument = instrument,
                                        .set = {parameter, value}});
}

void desk_restore_parameters(smuck_desk *desk)
{
    ARRAY_EACH (each, desk->remembered) {
        const int parameter = find_in_instrument(desk, each->name, &(double){0});
        if (parameter >= 0) {
            send_value(desk, parameter, SMUCK_EVERY_VOICE, each->value);
        }
    }
}

static smuck_status fail_unknown(const smuck_desk *desk, const char *name, smuck_error *error)
{
    if (error && desk->instrument && desk->instrument->type.explain) {
        desk->instrument->type.explain(desk->instrument->state, name, error);
        return error->status = SMUCK_ERROR_ARGUMENT;
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s has no parameter '%s'",
                      desk->instrument ? desk->instrument->name : "silence", name);
}

static smuck_status fail_value(const char *name, smuck_error *error)
{
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' takes a finite number", name);
}

/** A `bpm` that has just been set holds, through pauses too, until the clock's is next set. */
static void note_own_tempo(smuck_desk *desk, const char *name)
{
    desk->has_clock_tempo = desk->has_clock_tempo && strcmp(name, "bpm") != 0;
}

static smuck_status send_text(smuck_desk *desk, const char *name, const char *text,
                              smuck_error *error)
{
    smuck_instrument *instrument = desk->instrument;
    if (!instrument || !instrument->type.prepare) {
        return fail_unknown(desk, name, error);
    }
    smuck_error problem = {SMUCK_ERROR_ARGUMENT};
    smuck_change *change = instrument->type.prepare(instrument->state, name, text, &problem);
    if (!change) {
        return smuck_fail(error, problem.status, "%s", problem.message);
    }
    engine_send(desk->engine,
                (message){MESSAGE_CHANGE, .instrument = instrument, .change = change});
    note_own_tempo(desk, name);
    return SMUCK_OK;
}

smuck_status desk_set(smuck_desk *desk, const char *name, double value, smuck_error *error)
{
    if (!isfinite(value)) {
        return fail_value(name, error);
    }
    own_parameter own;
    const int parameter = find_in_instrument(desk, name, &(double){0});
    if (parameter >= 0) {
        if (!named_values_set(&desk->remembered, name, value)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
        send_value(desk, parameter, SMUCK_EVERY_VOICE, value);
        note_own_tempo(desk, name);
    } else if (find_own(name, &own)) {
        set_own(desk, &own, value);
    } else {
        return send_text(desk, name, decimal_exact(value).text, error);
    }
    return SMUCK_OK;
}

smuck_status desk_get(const smuck_desk *desk, const char *name, double *value, smuck_error *error)
{
    own_parameter own;
    if (find_in_instrument(desk, name, value) >= 0) {
        const named_value *known = named_values_find(&desk->remembered, name);
        *value = known && !desk->instrument->type.remember ? known->value : *value;
    } else if (find_own(name, &own)) {
        *value = get_own(desk, &own);
    } else {
        return fail_unknown(desk, name, error);
    }
    return SMUCK_OK;
}

smuck_status smuck_desk_set_voice(smuck_desk *desk, int voice_index, const char *name, double value,
                                  smuck_error *error)
{
    const int parameter = find_in_instrument(desk, name, &(double){0});
    if (parameter < 0) {
        return fail_unknown(desk, name, error);
    }
    if (voice_index < 0 || voice_index >= desk->voices->count) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no voice %d", voice_index);
    }
    if (!isfinite(value)) {
        return fail_value(name, error);
    }
    send_value(desk, parameter, voice_index, value);
    return SMUCK_OK;
}

smuck_status desk_set_text(smuck_desk *desk, const char *name, const char *text, smuck_error *error)
{
    own_parameter own;
    const bool takes_only_numbers =
        desk_instrument_has(desk, name) ? !desk->instrument->type.prepare : find_own(name, &own);
    return takes_only_numbers ? smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                                           "'%s' takes a number, not '%s'", name, text)
                              : send_text(desk, name, text, error);
}

typedef struct {
    const smuck_desk *desk;
    parameter_visitor *visit;
    void *context;
} listing;

static void list_parameter(void *context, const char *name, double min, double max)
{
    const listing *self = context;
    parameter_info info = {name, self->desk->head ? (long)self->desk->part : -1, 0, min, max};
    desk_get(self->desk, name, &info.value, NULL);
    self->visit(self->context, &info);
}

void desk_each_parameter(const smuck_desk *desk, parameter_visitor *visit, void *context)
{
    listing self = {desk, visit, context};
    for (size_t i = 0; i < COUNT_OF(own_parameters); i++) {
        const own_parameter *own = &own_parameters[i];
        if (!desk_instrument_has(desk, own->name)) {
            list_parameter(&self, own->name, own->min, own->max);
        }
    }
    if (desk->instrument && desk->instrument->type.list) {
        desk->instrument->type.list(desk->instrument->state, list_parameter, &self);
    }
}

double desk_written_bpm(const smuck_desk *desk)
{
    const smuck_instrument *instrument = desk->instrument;
    return instrument && instrument->type.own_bpm ? instrument->type.own_bpm(instrument->state) : 0;
}
