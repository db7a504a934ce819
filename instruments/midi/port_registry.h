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
    midi_output *output; /**< It has one of these two. */
    midi_input *input;
} open_port;

typedef ARRAY(open_port) port_registry;

/** Opens the port if it is not open. It lasts as long as the orchestra. All null on failure. */
open_port port_registry_open(const instrument_request *request, smuck_midi_api api,
                             smuck_midi_direction direction, const char *port, smuck_error *error);

void port_registry_close(void *shared);

#endif
