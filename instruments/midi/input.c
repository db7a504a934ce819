#include "input.h"

#include <smuck/device.h>

static void deliver(void *context)
{
    midi_input *input = context;
    input->posted = false;
    for (const unsigned end = input->written; input->read != end; input->read++) {
        input->next_to_hear = input->listeners;
        while (input->next_to_hear) {
            midi_listener *listener = input->next_to_hear;
            input->next_to_hear = listener->next;
            listener->hear(listener, &input->ring[input->read % INPUT_RING_SIZE]);
        }
    }
}

void midi_input_receive(double seconds, const unsigned char *bytes, size_t size, void *context)
{
    (void)seconds;
    midi_input *input = context;
    smuck_engine *engine = input->engine;
    if (!engine || size < 2 || size != midi_message_size(bytes[0]) || bytes[0] < MIDI_NOTE_OFF ||
        bytes[0] >= MIDI_SYSEX || input->written - input->read == INPUT_RING_SIZE) {
        return;
    }
    input->ring[input->written % INPUT_RING_SIZE] = (midi_message){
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
