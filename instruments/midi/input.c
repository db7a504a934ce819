#include "input.h"

#include <smuck/device.h>

#include <stdatomic.h>
#include <stdlib.h>

enum { RING_SIZE = 1024 };

struct midi_input {
    midi_port *port;
    smuck_engine *_Atomic engine; /**< Null while nobody listens. */

    midi_message ring[RING_SIZE];
    atomic_uint written, read;
    atomic_bool posted; /**< The conductor has been asked to empty the ring. */

    midi_listener *listeners;
    midi_listener *next_to_hear; /**< Kept here so that a listener can remove another. */
};

static void deliver(void *context)
{
    midi_input *input = context;
    input->posted = false;
    for (const unsigned end = input->written; input->read != end; input->read++) {
        input->next_to_hear = input->listeners;
        while (input->next_to_hear) {
            midi_listener *listener = input->next_to_hear;
            input->next_to_hear = listener->next;
            listener->hear(listener, &input->ring[input->read % RING_SIZE]);
        }
    }
}

static void receive(double seconds, const unsigned char *bytes, size_t size, void *context)
{
    (void)seconds;
    midi_input *input = context;
    smuck_engine *engine = input->engine;
    if (!engine || size < 2 || size != midi_message_size(bytes[0]) || bytes[0] < MIDI_NOTE_OFF ||
        bytes[0] >= MIDI_SYSEX || input->written - input->read == RING_SIZE) {
        return;
    }
    input->ring[input->written % RING_SIZE] = (midi_message){
        .status = (midi_status)(bytes[0] & 0xF0),
        .channel = bytes[0] & 0x0F,
        .first = bytes[1] & MIDI_MAX_DATA,
        .second = size > 2 ? bytes[2] & MIDI_MAX_DATA : 0,
    };
    input->written++;
    if (!atomic_exchange(&input->posted, true) && !smuck_engine_post(engine, deliver, input)) {
        input->posted = false;
    }
}

midi_input *midi_input_open(midi_address *address, const smuck_warnings *warnings,
                            smuck_error *error)
{
    midi_input *input = calloc(1, sizeof *input);
    if (!input) {
        midi_backend_close(&address->backend);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    input->port = midi_port_open(address, &(midi_receiver){receive, input}, warnings, error);
    if (!input->port) {
        free(input);
        return NULL;
    }
    return input;
}

void midi_input_close(midi_input *input)
{
    if (input) {
        midi_port_close(input->port);
        free(input);
    }
}

midi_port *midi_input_port(const midi_input *input)
{
    return input->port;
}

static midi_listener **link_to(midi_input *input, const midi_listener *listener)
{
    midi_listener **link = &input->listeners;
    while (*link != listener) {
        link = &(*link)->next;
    }
    return link;
}

void midi_input_add(midi_input *input, smuck_engine *engine, midi_listener *listener)
{
    listener->next = NULL;
    *link_to(input, NULL) = listener;
    input->engine = engine;
}

void midi_input_remove(midi_input *input, const midi_listener *listener)
{
    *link_to(input, listener) = listener->next;
    if (input->next_to_hear == listener) {
        input->next_to_hear = listener->next;
    }
    if (!input->listeners) {
        input->engine = NULL;
    }
}
