/** Our client of a back end, joined to one port. It can be joined again after the port has gone. */
#ifndef SMUCK_MIDI_CONNECTION_H
#define SMUCK_MIDI_CONNECTION_H

#include "address.h"

/** For one thread at a time. */
typedef struct {
    midi_address address;   /**< Its back end is closed while there is no server. */
    midi_receiver receiver; /**< Zeroed for an output. */
    RtMidiPtr client;       /**< For ALSA, while it is joined. */
} midi_connection;

/** Joins the port that `address` has the number of. False on failure. */
bool midi_connection_join(midi_connection *connection);

/** Looks for the port by its name, and joins it if it is there. */
bool midi_connection_rejoin(midi_connection *connection);

/** Whether the port that it joined has been there ever since. */
bool midi_connection_holds(const midi_connection *connection);

/** Leaves a port that has gone, and closes the back end if its server has gone too. */
void midi_connection_drop(midi_connection *connection);

/** Lets what was written arrive first. */
void midi_connection_close(midi_connection *connection);

/** False if the back end has no room now. It must be joined. */
bool midi_connection_write(midi_connection *connection, const uint8_t *bytes, size_t size);

#endif
