/** The ports that one orchestra has open. It is what the MIDI family shares. */
#ifndef SMUCK_MIDI_RACK_H
#define SMUCK_MIDI_RACK_H

#include "input.h"
#include "output.h"

#include <orchestra/family.h>

/** These open the port if it is not open. It lasts as long as the orchestra. Null on failure. */
midi_output *midi_rack_output(const instrument_request *request, smuck_midi_api api,
                              const char *port, smuck_error *error);
midi_input *midi_rack_input(const instrument_request *request, smuck_midi_api api, const char *port,
                            smuck_error *error);

void midi_rack_free(void *shared);

#endif
