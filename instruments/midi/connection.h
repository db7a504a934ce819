/** Our client of a back end, joined to the port that a user names, and again after it has gone. */
#ifndef SMUCK_MIDI_CONNECTION_H
#define SMUCK_MIDI_CONNECTION_H

#include "backend.h"

/** For one thread at a time. */
typedef struct {
    midi_backend backend; /**< Closed while there is no server. */
    bool is_virtual;
    bool has_twin; /**< Another port had the same name but for the number of its ALSA client. */
    unsigned number;
    char name[MIDI_NAME_SIZE];
    midi_callbacks callbacks;
    RtMidiPtr client; /**< For ALSA, while it is joined. */
} midi_connection;

/** "output" or "input". */
const char *midi_direction_name(smuck_midi_direction direction);

/** Copies `text` less any `@1` to `@16` at its end, which gives `*channel` from 0; else -1. */
smuck_status midi_split_channel(const char *text, char rest[MIDI_NAME_SIZE], int *channel,
                                smuck_error *error);

/** `port` is as midi_port.h describes it. It is not yet joined. On failure, nothing is open. */
smuck_status midi_connection_find(midi_connection *found, smuck_midi_api api,
                                  smuck_midi_direction direction, const char *port,
                                  const smuck_warnings *warnings, smuck_error *error);

/** Joins the port that was found. False on failure. */
bool midi_connection_join(midi_connection *connection);

/** Looks for the port by its name, and joins it if it is there. */
bool midi_connection_rejoin(midi_connection *connection);

/** Whether the port that it joined has been there ever since. */
bool midi_connection_holds(const midi_connection *connection);

/** Leaves a port that has gone, and closes the back end if its server has gone too. */
void midi_connection_drop(midi_connection *connection);

/** Lets what was written arrive first. */
void midi_connection_close(midi_connection *connection);

/** `context` is a connection that is joined. False if the back end has no room now. */
bool midi_connection_write(void *context, const uint8_t *bytes, size_t size);

#endif
