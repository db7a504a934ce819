#include "port_registry.h"

#include <glib.h>

static open_port *find_as_asked(port_registry *registry, const open_port *wanted)
{
    // Every client of a JACK server that has gone must be closed before another is opened.
    ARRAY_EACH (entry, *registry) {
        midi_port_check(entry->port);
    }
    open_port *found = NULL;
    ARRAY_EACH (entry, *registry) {
        if (midi_port_rejoin(entry->port, true) && entry->direction == wanted->direction &&
            (wanted->api == SMUCK_MIDI_AUTO || wanted->api == entry->api) &&
            strcmp(entry->asked, wanted->asked) == 0) {
            found = entry;
        }
    }
    return found;
}

static open_port open_entry(open_port entry, const midi_connection *found,
                            const smuck_warnings *warnings, smuck_error *error)
{
    entry.api = found->backend.api;
    if (entry.direction == SMUCK_MIDI_OUTPUT) {
        entry.output = midi_output_open(found, warnings, error);
        entry.port = entry.output ? entry.output->port : NULL;
        return entry;
    }
    g_autofree midi_input *input = g_new0(midi_input, 1);
    entry.port =
        midi_port_open(found, (midi_callbacks){midi_input_receive, NULL, input}, warnings, error);
    entry.input = entry.port ? g_steal_pointer(&input) : NULL;
    return entry;
}

open_port port_registry_open(const instrument_request *request, smuck_midi_api api,
                             smuck_midi_direction direction, const char *port, smuck_error *error)
{
    port_registry *registry = request->shared;
    open_port wanted = {.direction = direction, .api = api};
    g_strlcpy(wanted.asked, port, sizeof wanted.asked);
    if (!smuck_engine_is_live(request->engine)) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                   "the MIDI %s '%s' works in real time only, so it cannot be rendered",
                   midi_direction_name(direction), port);
        return wanted;
    }
    if (!ARRAY_RESERVE(*registry, registry->count + 1)) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return wanted;
    }
    const open_port *known = find_as_asked(registry, &wanted);
    midi_connection found;
    if (known || midi_connection_find(&found, api, direction, port, request->warnings, error)) {
        return known ? *known : wanted;
    }
    ARRAY_EACH (entry, *registry) {
        if (midi_port_is_at(entry->port, &found)) {
            midi_connection_close(&found);
            return *entry;
        }
    }
    const open_port opened = open_entry(wanted, &found, request->warnings, error);
    if (opened.port) {
        registry->items[registry->count++] = opened;
    }
    return opened;
}

void port_registry_close(void *shared)
{
    port_registry *registry = shared;
    // Closing a port is slow, and no receiver should wait for that of another.
    ARRAY_EACH (entry, *registry) {
        midi_output_prepare_close(entry->output);
    }
    ARRAY_EACH (entry, *registry) {
        midi_port_close(entry->port);
        midi_output_free(entry->output);
        g_free(entry->input);
    }
    ARRAY_FREE(*registry);
}
