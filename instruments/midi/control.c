#include "port_registry.h"

#include <support/decimal.h>

#include <glib.h>

#include <math.h>

typedef enum { KIND_CC, KIND_NOTE, KIND_BEND, KIND_PRESSURE, KIND_KEY, KIND_VELOCITY } control_kind;

/** The first two are followed by a number. */
static const char *const kind_names[] = {"cc", "note", "bend", "pressure", "key", "velocity"};

struct smuck_midi_control {
    midi_listener listener;
    control_kind kind;
    int number;
    int channel; /**< -1 for any. */
    midi_input *input;
    smuck_engine *engine;
    smuck_midi_handler *handler;
    void *context;
};

/** MIDI has one step fewer above a centre than below it, so each half gets its own scale. */
static double around_centre(int value, int centre)
{
    return 0.5 + 0.5 * (value - centre) / (value > centre ? centre - 1 : centre);
}

/** The control's new value, or NaN if the message is not for it. */
static double value_of(const smuck_midi_control *control, const midi_message *message)
{
    const midi_status status = message->status;
    const bool strikes = status == MIDI_NOTE_ON && message->second > 0;
    const bool has_its_number = message->first == control->number;
    const double velocity = strikes ? message->second / (double)MIDI_MAX_DATA : 0;
    switch (control->kind) {
    case KIND_CC:
        return status == MIDI_CONTROLLER && has_its_number
                   ? around_centre(message->second, MIDI_CENTRE)
                   : NAN;
    case KIND_NOTE:
        return status <= MIDI_NOTE_ON && has_its_number ? velocity : NAN;
    case KIND_BEND:
        return status == MIDI_BEND
                   ? around_centre(message->second << 7 | message->first, MIDI_BEND_CENTRE)
                   : NAN;
    case KIND_PRESSURE:
        return status == MIDI_PRESSURE ? message->first / (double)MIDI_MAX_DATA : NAN;
    case KIND_KEY:
        return strikes ? message->first / (double)MIDI_MAX_DATA : NAN;
    case KIND_VELOCITY:
        return strikes ? velocity : NAN;
    }
    return NAN;
}

static smuck_status parse_name(smuck_midi_control *control, const char *text, smuck_error *error)
{
    char name[MIDI_NAME_SIZE];
    if (midi_split_channel(text, name, &control->channel, error)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    for (control_kind kind = 0; kind < COUNT_OF(kind_names); kind++) {
        const size_t length = strlen(kind_names[kind]);
        long number = 0;
        if (strncasecmp(name, kind_names[kind], length) == 0 &&
            (kind <= KIND_NOTE ? decimal_parse_integer(name + length, 0, MIDI_MAX_DATA, &number)
                               : name[length] == '\0')) {
            control->kind = kind;
            control->number = (int)number;
            return SMUCK_OK;
        }
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                      "'%s' is no MIDI control; there are cc0 to cc127, bend, pressure, note0 to "
                      "note127, key and velocity",
                      text);
}

static void hear(midi_listener *self, const midi_message *message)
{
    const smuck_midi_control *control = (const smuck_midi_control *)self;
    const double value = value_of(control, message);
    if (!isnan(value) && (control->channel < 0 || control->channel == message->channel)) {
        control->handler(control->context, value);
    }
}

smuck_midi_control *smuck_midi_control_new(smuck_orchestra *orchestra, smuck_midi_api api,
                                           const char *port, const char *name, smuck_error *error)
{
    smuck_midi_control made = {.listener.hear = hear};
    if (parse_name(&made, name, error)) {
        return NULL;
    }
    const instrument_request request = orchestra_enter(orchestra, &midi_family);
    made.engine = request.engine;
    made.input = port_registry_open(&request, api, SMUCK_MIDI_INPUT, port, error).input;
    orchestra_leave(orchestra, &midi_family);
    return made.input ? g_memdup2(&made, sizeof made) : NULL;
}

void smuck_midi_control_listen(smuck_midi_control *control, smuck_midi_handler *handler,
                               void *context)
{
    control->handler = handler;
    control->context = context;
    midi_input_add(control->input, control->engine, &control->listener);
}

void smuck_midi_control_free(smuck_midi_control *control)
{
    if (control && control->handler) {
        midi_input_remove(control->input, &control->listener);
    }
    g_free(control);
}
