/** The ports that one orchestra has open. It is what the MIDI family shares. */
#ifndef SMUCK_MIDI_PORT_REGISTRY_H
#define SMUCK_MIDI_PORT_REGISTRY_H

#include "input.h"
#include "output.h"

#include <orchestra/family.h>

typedef struct {
    smuck_midi_direction direction;
    smuck_midi_api api;
    char asked[MIDI_NAME_SIZE]; /**< Its first spelling, which saves a search for each part. */
    midi_port *port;
    midi_output *output; /**< One of these two owns the port. */
    midi_input *input;
} open_port;

typedef ARRAY(open_port) port_registry;

/** These open the port if it is not open. It lasts as long as the orchestra. Null on failure. */
midi_output *port_registry_output(const instrument_request *request, smuck_midi_api api,
                                  const char *port, smuck_error *error);
midi_input *port_registry_input(const instrument_request *request, smuck_midi_api api,
                                const char *port, smuck_error *error);

void port_registry_close(void *shared);

#endif
