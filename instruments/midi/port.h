/**
 * An open MIDI port. If it vanishes, that is reported and it drops what it is sent, until it comes
 * back and is joined again. Its functions are for any thread.
 */
#ifndef SMUCK_PORT_H
#define SMUCK_PORT_H

#include "connection.h"

#include <smuck/event.h>

typedef struct midi_port midi_port;

/**
 * Takes the back end of `address`. `receiver` is null for an output. `warnings` must outlive the
 * port. Null on failure.
 */
midi_port *midi_port_open(midi_address *address, const midi_receiver *receiver,
                          const smuck_warnings *warnings, smuck_error *error);

/** Has the port's own thread call `action` several times a second, until the port is closed. */
void midi_port_on_check(midi_port *port, smuck_action *action, void *context);

/**
 * Gives up long SysEx that is waiting, with a warning, and starts the time that closing allows.
 * What is sent after the first call is all delivered.
 */
void midi_port_prepare_close(midi_port *port);

/** Lets what was sent arrive first, which takes less than a second. */
void midi_port_close(midi_port *port);

const char *midi_port_name(const midi_port *port);
bool midi_port_is_at(midi_port *port, const midi_address *address);

/** Each does now what the port does by itself several times a second. True if it is joined. */
bool midi_port_check(midi_port *port);
bool midi_port_rejoin(midi_port *port);

/** How many times it has come back. */
unsigned midi_port_returns(const midi_port *port);

/** Whether SysEx, or what came after it, is still on its way. */
bool midi_port_is_sending(midi_port *port);

/** Sends at once, or behind the SysEx that is waiting. Never blocks. */
void midi_port_send_bytes(midi_port *port, const uint8_t *bytes, size_t size);

/** The same for a short message, with as many of the two data bytes as `status` takes. */
void midi_port_send(midi_port *port, int status, int first, int second);

#endif
