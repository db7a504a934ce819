#include "rack.h"

#include <stdio.h>

typedef struct {
    smuck_midi_direction direction;
    smuck_midi_api api;
    char
        asked[MIDI_NAME_SIZE]; /**< What it was first called, which saves a search for each part. */
    midi_port *port;
    midi_output *output; /**< One of these two owns the port. */
    midi_input *input;
} rack_slot;

typedef ARRAY(rack_slot) midi_rack;

static rack_slot *find_as_asked(midi_rack *rack, const rack_slot *wanted)
{
    // Every client of a JACK server that has gone must be closed before another is opened.
    ARRAY_EACH (slot, *rack) {
        midi_port_check(slot->port);
    }
    rack_slot *found = NULL;
    ARRAY_EACH (slot, *rack) {
        if (midi_port_rejoin(slot->port) && slot->direction == wanted->direction &&
            (wanted->api == SMUCK_MIDI_AUTO || wanted->api == slot->api) &&
            strcmp(slot->asked, wanted->asked) == 0) {
            found = slot;
        }
    }
    return found;
}

static rack_slot *find_by_address(const midi_rack *rack, const midi_address *address)
{
    ARRAY_EACH (slot, *rack) {
        if (midi_port_is_at(slot->port, address)) {
            return slot;
        }
    }
    return NULL;
}

static bool fill(rack_slot *slot, midi_address *address, const instrument_request *request,
                 smuck_error *error)
{
    slot->api = address->backend.api;
    if (slot->direction == SMUCK_MIDI_OUTPUT) {
        slot->output = midi_output_open(address, request->warnings, error);
        slot->port = slot->output ? slot->output->port : NULL;
    } else {
        slot->input = midi_input_open(address, request->warnings, error);
        slot->port = slot->input ? midi_input_port(slot->input) : NULL;
    }
    return slot->port != NULL;
}

static const rack_slot *open_slot(const instrument_request *request, smuck_midi_api api,
                                  smuck_midi_direction direction, const char *port,
                                  smuck_error *error)
{
    if (!smuck_engine_is_live(request->engine)) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE,
                   "the MIDI %s '%s' works in real time only, so it cannot be rendered",
                   midi_direction_name(direction), port);
        return NULL;
    }
    if (!*request->shared) {
        *request->shared = calloc(1, sizeof(midi_rack));
    }
    midi_rack *rack = *request->shared;
    if (!rack || !ARRAY_RESERVE(*rack, rack->count + 1)) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    rack_slot wanted = {.direction = direction, .api = api};
    snprintf(wanted.asked, sizeof wanted.asked, "%s", port);
    const rack_slot *found = find_as_asked(rack, &wanted);
    midi_address address;
    if (found || midi_address_find(&address, api, direction, port, request->warnings, error)) {
        return found;
    }
    found = find_by_address(rack, &address);
    if (found) {
        midi_backend_close(&address.backend);
        return found;
    }
    if (!fill(&wanted, &address, request, error)) {
        return NULL;
    }
    rack->items[rack->count] = wanted;
    return &rack->items[rack->count++];
}

midi_output *midi_rack_output(const instrument_request *request, smuck_midi_api api,
                              const char *port, smuck_error *error)
{
    const rack_slot *slot = open_slot(request, api, SMUCK_MIDI_OUTPUT, port, error);
    return slot ? slot->output : NULL;
}

midi_input *midi_rack_input(const instrument_request *request, smuck_midi_api api, const char *port,
                            smuck_error *error)
{
    const rack_slot *slot = open_slot(request, api, SMUCK_MIDI_INPUT, port, error);
    return slot ? slot->input : NULL;
}

void midi_rack_free(void *shared)
{
    midi_rack *rack = shared;
    // Closing a port is slow, and no receiver should wait for that of another.
    ARRAY_EACH (slot, *rack) {
        midi_output_prepare_close(slot->output);
    }
    ARRAY_EACH (slot, *rack) {
        midi_output_close(slot->output);
        midi_input_close(slot->input);
    }
    ARRAY_FREE(*rack);
    free(rack);
}
