/** From what a user calls a port to the port itself. */
#ifndef SMUCK_MIDI_ADDRESS_H
#define SMUCK_MIDI_ADDRESS_H

#include "backend.h"

typedef struct {
    midi_backend backend; /**< Open. */
    bool is_virtual;
    bool has_twin; /**< Another port had the same name but for the number of its ALSA client. */
    unsigned number;
    char name[MIDI_NAME_SIZE];
} midi_address;

/** `port` is as midi_port.h describes it. On failure there is nothing to close. */
smuck_status midi_address_find(midi_address *found, smuck_midi_api api,
                               smuck_midi_direction direction, const char *port,
                               const smuck_warnings *warnings, smuck_error *error);

/** Whether the port, and what it belongs to, are still there. */
bool midi_address_exists(const midi_address *address);

/** Looks for a port that has gone, and takes its new number and name. False if it is not back. */
bool midi_address_find_again(midi_address *address);

/** "output" or "input". */
const char *midi_direction_name(smuck_midi_direction direction);

/** Copies `text` less any `@1` to `@16` at its end, which gives `*channel` from 0; else -1. */
smuck_status midi_split_channel(const char *text, char rest[MIDI_NAME_SIZE], int *channel,
                                smuck_error *error);

#endif
