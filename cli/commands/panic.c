#include "command.h"
#include "playing/midi_options.h"
#include "report.h"

#include <glib.h>

static void keep_name(void *context, const char *name)
{
    g_ptr_array_add(context, g_strdup(name));
}

/** A port that fails is no reason to leave the others sounding. */
static smuck_status silence_all(smuck_midi_api api, smuck_error *error)
{
    smuck_status status = SMUCK_OK;
    size_t found = 0;
    for (smuck_midi_api each = SMUCK_MIDI_ALSA; smuck_midi_api_name(each); each++) {
        g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
        if (api == SMUCK_MIDI_AUTO || api == each) {
            smuck_midi_list(each, SMUCK_MIDI_OUTPUT, keep_name, names, NULL);
        }
        for (guint i = 0; i < names->len; i++, found++) {
            if (smuck_midi_panic(each, names->pdata[i], &reported_warnings, error)) {
                status = error->status;
            }
        }
    }
    return found ? status
                 : smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                              "there is no MIDI output to silence; 'smuck devices' says why");
}

static smuck_status run(const arguments *args, smuck_error *error)
{
    smuck_midi_api api = SMUCK_MIDI_AUTO;
    if (arguments_expect(args, 0, 1, "a PORT", error) || midi_api_argument(args, &api, error)) {
        return error->status;
    }
    const char *port = args->operands.count ? args->operands.items[0] : argument(args, "midi-out");
    return port ? smuck_midi_panic(api, port, &reported_warnings, error) : silence_all(api, error);
}

static const option_group own_options = {
    "MIDI",
    (const option[]){
        {"midi-out", "PORT", "the same as PORT"},
        MIDI_API_OPTION,
        {0},
    },
};

const command command_panic = {
    .name = "panic",
    .operands = "[PORT]",
    .summary = "Silence a MIDI port",
    .details = "It lifts the pedals and ends every note on all channels, and puts back volume,\n"
               "expression, modulation, bank, bend range and tuning. PORT is a number or part of\n"
               "a name from 'smuck devices'. Without one, every port is silenced.",
    .examples = "smuck panic\n"
                "smuck panic Minilogue",
    .groups = {&own_options},
    .run = run,
};
