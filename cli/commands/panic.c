#include "command.h"
#include "interrupt.h"
#include "report.h"

#include <session/option_table.h>
#include <smuck/midi_port.h>

#include <glib.h>

/** Each takes two of the few dozen clients that ALSA has room for. */
enum { MAX_PORTS_AT_ONCE = 16 };

typedef struct {
    smuck_midi_api api;
    char *name;
    smuck_error error;
} output_port;

typedef struct {
    smuck_midi_api api; /**< The one that is being listed. */
    GArray *ports;
} output_list;

static void add_port(void *context, const char *name)
{
    const output_list *list = context;
    const output_port port = {list->api, g_strdup(name)};
    g_array_append_val(list->ports, port);
}

static void silence(void *item, void *context)
{
    (void)context;
    output_port *port = item;
    smuck_midi_panic(port->api, port->name, &reported_warnings, &port->error);
}

/** No port waits for another, and one that fails is no reason to leave the others sounding. */
static smuck_status silence_all(smuck_midi_api api, smuck_error *error)
{
    g_autoptr(GArray) ports = g_array_new(false, false, sizeof(output_port));
    for (smuck_midi_api each = SMUCK_MIDI_ALSA; smuck_midi_api_name(each); each++) {
        if (api == SMUCK_MIDI_AUTO || api == each) {
            smuck_midi_list(each, SMUCK_MIDI_OUTPUT, add_port, &(output_list){each, ports}, NULL);
        }
    }
    if (ports->len == 0) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                          "there is no MIDI output to silence; 'smuck devices' says why");
    }
    GThreadPool *workers = g_thread_pool_new(silence, NULL, MAX_PORTS_AT_ONCE, false, NULL);
    for (guint i = 0; i < ports->len; i++) {
        g_thread_pool_push(workers, &g_array_index(ports, output_port, i), NULL);
    }
    g_thread_pool_free(workers, false, true);
    smuck_status status = SMUCK_OK;
    for (guint i = 0; i < ports->len; i++) {
        const output_port *port = &g_array_index(ports, output_port, i);
        if (port->error.status) {
            status = smuck_fail(error, port->error.status, "%s", port->error.message);
        }
        g_free(port->name);
    }
    return status;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    const smuck_midi_api api = (smuck_midi_api)option_number(args, "midi-api", SMUCK_MIDI_AUTO);
    if (options_expect(args, 0, 1, "a PORT", error)) {
        return error->status;
    }
    interrupt_catch();
    interrupt_set_deadline(INTERRUPT_SECONDS);
    const char *port =
        args->operands.count ? args->operands.items[0] : option_text(args, "midi-out");
    return port ? smuck_midi_panic(api, port, &reported_warnings, error) : silence_all(api, error);
}

static const option_group own_options = {
    "MIDI",
    (const smuck_option[]){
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
