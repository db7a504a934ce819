#include "port_registry.h"

#include <stdio.h>

static open_port *find_as_asked(port_registry *registry, const open_port *wanted)
{
    // Every client of a JACK server that has gone must be closed before another is opened.
    ARRAY_EACH (entry, *registry) {
        midi_port_check(entry->port);
    }
    open_port *found = NULL;
    ARRAY_EACH (entry, *registry) {
        if (midi_port_rejoin(entry->port) && entry->direction == wanted->direction &&
            (wanted->api == SMUCK_MIDI_AUTO || wanted->api == entry->api) &&
            strcmp(entry->asked, wanted->asked) == 0) {
            found = entry;
        }
    }
    return found;
}

static open_port *find_by_address(const port_registry *registry, const midi_address *address)
{
    ARRAY_EACH (entry, *registry) {
        if (midi_port_is_at(entry->port, address)) {
            return entry;
        }
    }
    return NULL;
}

static bool open_entry(open_port *entry, midi_address *address, const instrument_request *request,
                       smuck_error *error)
{
    entry->api = address->backend.api;
    if (entry->direction == SMUCK_MIDI_OUTPUT) {
        entry->output = midi_output_open(address, request->warnings, error);
        entry->port = entry->output ? entry->output->port : NULL;
    } else {
        entry->input = midi_input_open(address, request->warnings, error);
        entry->port = entry->input ? midi_input_port(entry->input) : NULL;
    }
    return entry->port != NULL;
}

static const open_port *find_or_open(const instrument_request *request, smuck_midi_api api,
                                     smuck_midi_direction direction, const char *port,
                                     smuck_error *error)
{
    if (!smuck_engine_is_live(request->engine)) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                   "the MIDI %s '%s' works in real time only, so it cannot be rendered",
                   midi_direction_name(direction), port);
        return NULL;
    }
    port_registry *registry = request->shared;
    if (!ARRAY_RESERVE(*registry, registry->count + 1)) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    open_port wanted = {.direction = direction, .api = api};
    snprintf(wanted.asked, sizeof wanted.asked, "%s", port);
    const open_port *found = find_as_asked(registry, &wanted);
    midi_address address;
    if (found || midi_address_find(&address, api, direction, port, request->warnings, error)) {
        return found;
    }
    found = find_by_address(registry, &address);
    if (found) {
        midi_backend_close(&address.backend);
        return found;
    }
    if (!open_entry(&wanted, &address, request, error)) {
        return NULL;
    }
    registry->items[registry->count] = wanted;
    return &registry->items[registry->count++];
}

midi_output *port_registry_output(const instrument_request *request, smuck_midi_api api,
                                  const char *port, smuck_error *error)
{
    const open_port *entry = find_or_open(request, api, SMUCK_MIDI_OUTPUT, port, error);
    return entry ? entry->output : NULL;
}

midi_input *port_registry_input(const instrument_request *request, smuck_midi_api api,
                                const char *port, smuck_error *error)
{
    const open_port *entry = find_or_open(request, api, SMUCK_MIDI_INPUT, port, error);
    return entry ? entry->input : NULL;
}

void port_registry_close(void *shared)
{
    port_registry *registry = shared;
    // Closing a port is slow, and no receiver should wait for that of another.
    ARRAY_EACH (entry, *registry) {
        midi_output_prepare_close(entry->output);
    }
    ARRAY_EACH (entry, *registry) {
        midi_output_close(entry->output);
        midi_input_close(entry->input);
    }
    ARRAY_FREE(*registry);
}
