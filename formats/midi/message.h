/** MIDI messages as bytes, and as the tree's events. */
#ifndef SMUCK_MIDI_MESSAGE_H
#define SMUCK_MIDI_MESSAGE_H

#include <formats/formats.h>
#include <score/meta_event.h>
#include <support/midi_protocol.h>

enum {
    MIDI_META = 0xFF, /**< The status of a meta event, which only a file has. */
    MIDI_PORTS = 128,
    MIDI_MAX_TRACKS = 0xFFFF,
    MIDI_MAX_RESOLUTION = 0x7FFF,
    MIDI_MAX_QUANTITY = 0x0FFFFFFF, /**< What a variable-length quantity can hold. */
    MIDI_SHORTEST_UNIT = 128,       /**< Of a meter. */
};

/** A message at its time. It does not own its bytes. */
typedef struct {
    int64_t tick;
    const uint8_t *bytes; /**< A meta event's data, or a SysEx message from F0 to F7. */
    uint32_t size;
    uint32_t order; /**< Decides between messages at one tick. */
    uint16_t track;
    uint8_t status;
    uint8_t data[2]; /**< A meta event's type is the first. */
} midi_message;

static inline bool midi_is_meta(const midi_message *message, meta_type type)
{
    return message->status == MIDI_META && message->data[0] == type;
}

/** Writes a variable-length quantity, and returns its size. */
size_t midi_put_quantity(uint8_t bytes[4], uint32_t value);

/** For qsort: by tick, then by order. */
int midi_message_compare(const void *a, const void *b);

static inline midi_message midi_channel_message(midi_status status, int channel, int first,
                                                int second)
{
    return (midi_message){.status = (uint8_t)((int)status | channel),
                          .data = {(uint8_t)first, (uint8_t)second}};
}

/** Between the tree's events and every message but a note's. Times are left to the caller. */
smuck_event midi_message_to_event(const midi_message *message);
midi_message midi_message_from_event(const smuck_event *event, int channel);

/** The meter in a time signature's data, or no meter if it makes no sense. */
smuck_meter midi_meter(const uint8_t *bytes, size_t size);

#endif
