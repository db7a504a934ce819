/**
 * An open MIDI port. If it vanishes, that is reported and it drops what it is sent, until it comes
 * back and is joined again. Its functions are for any thread.
 */
#ifndef SMUCK_PORT_H
#define SMUCK_PORT_H

#include "connection.h"

#include <smuck/event.h>

typedef struct midi_port midi_port;

/** Takes `found`, and joins it. `warnings` must outlive the port. Null on failure. */
midi_port *midi_port_open(const midi_connection *found, midi_callbacks callbacks,
                          const smuck_warnings *warnings, smuck_error *error);

/**
 * Gives up long SysEx that is waiting, with a warning, and starts the time that closing allows.
 * What is sent after the first call is all delivered.
 */
void midi_port_prepare_close(midi_port *port);

/** Lets what was sent arrive first, which takes less than a second. */
void midi_port_close(midi_port *port);

const char *midi_port_name(const midi_port *port);
bool midi_port_is_at(midi_port *port, const midi_connection *found);

/** Each does now what the port does by itself several times a second. True if it is joined. */
bool midi_port_check(midi_port *port);
bool midi_port_rejoin(midi_port *port, bool at_once); /**< Else a dead server gets a moment. */

/** How many times it has come back. */
unsigned midi_port_returns(const midi_port *port);

/** Whether SysEx, or what came after it, is still on its way. */
bool midi_port_is_sending(midi_port *port);

/** Sends at once, or behind the SysEx that is waiting. Never blocks. */
void midi_port_send_bytes(midi_port *port, const uint8_t *bytes, size_t size);

/** The same for a short message, with as many of the two data bytes as `status` takes. */
void midi_port_send(midi_port *port, int status, int first, int second);

#endif
