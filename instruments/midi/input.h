/** An input port, which carries its messages to the conductor for those who listen there. */
#ifndef SMUCK_MIDI_INPUT_H
#define SMUCK_MIDI_INPUT_H

#include "port.h"

#include <stdatomic.h>

enum { INPUT_RING_SIZE = 1024 };

/** A message for one channel. */
typedef struct {
    midi_status status;
    int channel;
    int first, second;
} midi_message;

typedef struct midi_listener midi_listener;
struct midi_listener {
    void (*hear)(midi_listener *self, const midi_message *message);
    midi_listener *next; /**< The input's. */
};

/** It starts zeroed, and may be freed once the engine has stopped and the port is closed. */
typedef struct {
    smuck_engine *_Atomic engine; /**< Null while nobody listens. */

    midi_message ring[INPUT_RING_SIZE];
    atomic_uint written, read;
    atomic_bool posted; /**< The conductor has been asked to empty the ring. */

    midi_listener *listeners;
    midi_listener *next_to_hear; /**< Kept here so that a listener can remove another. */
} midi_input;

/** The callback for its port. `context` is the input. */
void midi_input_receive(double seconds, const unsigned char *bytes, size_t size, void *context);

/** These are for the conductor of `engine`, and may be called from a listener. */
void midi_input_add(midi_input *input, smuck_engine *engine, midi_listener *listener);
void midi_input_remove(midi_input *input, const midi_listener *listener);

#endif
