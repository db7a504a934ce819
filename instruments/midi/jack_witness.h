/**
 * A JACK client with no ports, which sees what RtMidi cannot: whether a server is there before
 * RtMidi complains on standard error, which ports it has at one instant, and whether it still runs.
 */
#ifndef SMUCK_JACK_WITNESS_H
#define SMUCK_JACK_WITNESS_H

#include <smuck/midi_port.h>

typedef struct jack_witness jack_witness;

/** Never starts a server. Null on failure. */
jack_witness *jack_witness_new(smuck_error *error);
void jack_witness_free(jack_witness *witness);

/** Visits the MIDI ports in RtMidi's order; none once the server has gone. */
void jack_witness_list(jack_witness *witness, smuck_midi_direction direction,
                       smuck_midi_visitor *visit, void *context);

bool jack_witness_sees_server(const jack_witness *witness);

/** A port may go and come back between two listings, without its connections. */
void jack_witness_watch(jack_witness *witness, const char *port);
bool jack_witness_saw_port_go(const jack_witness *witness);

bool jack_witness_sees_connection(const jack_witness *witness, const char *port);

/** Waits until a whole cycle has run. False if the server has gone, or stands still for seconds. */
bool jack_witness_await_cycle(const jack_witness *witness);

/**
 * Takes room for a message in RtMidi's queue, or returns false if there is none yet. RtMidi would
 * spin for ever on a queue that no server empties. One thread at a time.
 */
bool jack_witness_take_room(jack_witness *witness, size_t size);

#endif
