/** MIDI messages as bytes, and as the tree's events. */
#ifndef SMUCK_MIDI_MESSAGE_H
#define SMUCK_MIDI_MESSAGE_H

#include <formats/midi.h>

typedef enum {
    STATUS_NOTE_OFF = 0x80,
    STATUS_NOTE_ON = 0x90,
    STATUS_KEY_PRESSURE = 0xA0,
    STATUS_CONTROLLER = 0xB0,
    STATUS_PROGRAM = 0xC0,
    STATUS_PRESSURE = 0xD0,
    STATUS_BEND = 0xE0,
    STATUS_SYSEX = 0xF0,
    STATUS_ESCAPE = 0xF7, /**< Also the last byte of a SysEx message. */
    STATUS_META = 0xFF,
} midi_status;

enum {
    MIDI_CHANNELS = 16,
    MIDI_KEYS = 128,
    MIDI_PORTS = 128,
    MIDI_DRUM_CHANNEL = 9,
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

/** How many data bytes follow the status of a channel message. */
static inline size_t midi_data_size(uint8_t status)
{
    return (status & 0xE0) == STATUS_PROGRAM ? 1 : 2;
}

static inline bool midi_is_meta(const midi_message *message, meta_type type)
{
    return message->status == STATUS_META && message->data[0] == type;
}

/** Writes a variable-length quantity, and returns its size. */
size_t midi_put_quantity(uint8_t bytes[4], uint32_t value);

/** For qsort: by tick, then by order. */
int midi_message_compare(const void *a, const void *b);

/** Between the tree's events and every message but a note's. Times are left to the caller. */
smuck_event midi_message_to_event(const midi_message *message);
midi_message midi_message_from_event(const smuck_event *event, int channel);

/** The meter in a time signature's data, or no meter if it makes no sense. */
smuck_meter midi_meter(const uint8_t *bytes, size_t size);

#endif
