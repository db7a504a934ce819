/** The ports that one orchestra has open. It is what the MIDI family shares. */
#ifndef SMUCK_MIDI_PORT_REGISTRY_H
#define SMUCK_MIDI_PORT_REGISTRY_H

#include "input.h"
#include "output.h"

#include <orchestra/family.h>

/** These open the port if it is not open. It lasts as long as the orchestra. Null on failure. */
midi_output *port_registry_output(const instrument_request *request, smuck_midi_api api,
                                  const char *port, smuck_error *error);
midi_input *port_registry_input(const instrument_request *request, smuck_midi_api api,
                                const char *port, smuck_error *error);

void port_registry_free(void *shared);

#endif
