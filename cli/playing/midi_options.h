/** The options for MIDI and OSC, and the accessories that they ask for. */
#ifndef SMUCK_MIDI_OPTIONS_H
#define SMUCK_MIDI_OPTIONS_H

#include "accessory.h"

#include <smuck/midi_port.h>

#define MIDI_API_OPTION                                                                            \
    {                                                                                              \
        "midi-api", "API", "alsa or jack; without it, ALSA is searched first"                      \
    }

typedef enum { NO_PORTS, SOME_PORTS, ONLY_PORTS } port_use;

/**
 * Whether `args` ask for MIDI or OSC ports, and whether they leave anything to sound in software.
 */
port_use ports_asked_for(const arguments *args);

/** Reads --midi-api. */
smuck_status midi_api_argument(const arguments *args, smuck_midi_api *api, smuck_error *error);

/** --midi-clock. */
accessory_loader midi_clock_load;

/** --map, with --midi-in. */
accessory_loader midi_map_load;

#endif
