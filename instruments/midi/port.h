/** An open MIDI port. If it vanishes, that is reported once and it drops what it is sent. */
#ifndef SMUCK_PORT_H
#define SMUCK_PORT_H

#include "address.h"
#include "message.h"

typedef struct midi_port midi_port;

/** Where an input's messages go, on a thread of the back end's. */
typedef struct {
    RtMidiCCallback receive;
    void *context;
} midi_receiver;

/**
 * Takes the back end of `address`. `receiver` is null for an output. `warnings` must outlive the
 * port. Null on failure.
 */
midi_port *midi_port_open(midi_address *address, const midi_receiver *receiver,
                          const smuck_warnings *warnings, smuck_error *error);

/** Lets what was sent arrive first. */
void midi_port_close(midi_port *port);

const char *midi_port_name(const midi_port *port);

/** Looks now, as the port does by itself several times a second. False once it has vanished. */
bool midi_port_check(midi_port *port);

/** Sends at once. Any thread. */
void midi_port_send_bytes(midi_port *port, const uint8_t *bytes, size_t size);

/** The same for a short message, with as many of the two data bytes as `status` takes. */
void midi_port_send(midi_port *port, int status, int first, int second);

#endif
