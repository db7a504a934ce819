#include "message.h"

#include <support/array.h>

size_t midi_put_quantity(uint8_t bytes[4], uint32_t value)
{
    size_t size = 0;
    for (int shift = 21; shift > 0; shift -= 7) {
        if (value >> shift) {
            bytes[size++] = (uint8_t)(value >> shift | 0x80);
        }
    }
    bytes[size++] = value & 0x7F;
    return size;
}

int midi_message_compare(const void *a, const void *b)
{
    const midi_message *first = a;
    const midi_message *second = b;
    const int by_tick = ORDER_OF(first->tick, second->tick);
    return by_tick ? by_tick : ORDER_OF(first->order, second->order);
}

smuck_event midi_message_to_event(const midi_message *message)
{
    const int first = message->data[0];
    const int second = message->data[1];
    switch (message->status & 0xF0) {
    case MIDI_KEY_PRESSURE:
        return (smuck_event){.kind = SMUCK_EVENT_KEY_PRESSURE, .number = first, .value = second};
    case MIDI_CONTROLLER:
        return (smuck_event){.kind = SMUCK_EVENT_CONTROLLER, .number = first, .value = second};
    case MIDI_PROGRAM:
        return (smuck_event){.kind = SMUCK_EVENT_PROGRAM, .value = first};
    case MIDI_PRESSURE:
        return (smuck_event){.kind = SMUCK_EVENT_PRESSURE, .value = first};
    case MIDI_BEND:
        return (smuck_event){.kind = SMUCK_EVENT_BEND,
                             .value = second * 128 + first - MIDI_BEND_CENTRE};
    default:
        return (smuck_event){
            .kind = message->status == MIDI_META ? SMUCK_EVENT_META : SMUCK_EVENT_SYSEX,
            .number = first,
            .bytes = message->bytes,
            .size = message->size,
        };
    }
}

midi_message midi_message_from_event(const smuck_event *event, int channel)
{
    switch (event->kind) {
    case SMUCK_EVENT_KEY_PRESSURE:
        return midi_channel_message(MIDI_KEY_PRESSURE, channel, event->number, event->value);
    case SMUCK_EVENT_CONTROLLER:
        return midi_channel_message(MIDI_CONTROLLER, channel, event->number, event->value);
    case SMUCK_EVENT_PROGRAM:
        return midi_channel_message(MIDI_PROGRAM, channel, event->value, 0);
    case SMUCK_EVENT_PRESSURE:
        return midi_channel_message(MIDI_PRESSURE, channel, event->value, 0);
    case SMUCK_EVENT_BEND:
        return midi_channel_message(MIDI_BEND, channel, (event->value + MIDI_BEND_CENTRE) % 128,
                                    (event->value + MIDI_BEND_CENTRE) / 128);
    default:
        return (midi_message){
            .status = event->kind == SMUCK_EVENT_META ? MIDI_META : MIDI_SYSEX,
            .data = {(uint8_t)event->number},
            .bytes = event->bytes,
            .size = (uint32_t)event->size,
        };
    }
}

smuck_meter midi_meter(const uint8_t *bytes, size_t size)
{
    if (size < 2 || bytes[0] == 0 || bytes[1] > 30 || 1 << bytes[1] > MIDI_SHORTEST_UNIT) {
        return (smuck_meter){0, 0};
    }
    return (smuck_meter){bytes[0], 1 << bytes[1]};
}
