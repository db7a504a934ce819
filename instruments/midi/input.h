/** An input port, which carries its messages to the conductor for those who listen there. */
#ifndef SMUCK_MIDI_INPUT_H
#define SMUCK_MIDI_INPUT_H

#include "port.h"

typedef struct midi_input midi_input;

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

/** Takes the back end of `address`. Null on failure. */
midi_input *midi_input_open(midi_address *address, const smuck_warnings *warnings,
                            smuck_error *error);

/** After the engine has stopped. */
void midi_input_close(midi_input *input);

midi_port *midi_input_port(const midi_input *input);

/** These are for the conductor of `engine`, and may be called from a listener. */
void midi_input_add(midi_input *input, smuck_engine *engine, midi_listener *listener);
void midi_input_remove(midi_input *input, const midi_listener *listener);

#endif
