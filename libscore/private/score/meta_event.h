/** The meta events that a score keeps from a MIDI file. */
#ifndef SMUCK_META_EVENT_H
#define SMUCK_META_EVENT_H

#include <smuck/event.h>

/** The types of meta event that smuck understands. */
typedef enum {
    META_TEXT = 0x01,
    META_COPYRIGHT = 0x02,
    META_NAME = 0x03,
    META_LYRIC = 0x05,
    META_MARKER = 0x06,
    META_DEVICE = 0x09,
    META_LAST_TEXT = 0x0F,
    META_PORT = 0x21,
    META_END = 0x2F,
    META_TEMPO = 0x51,
    META_METER = 0x58,
    META_KEY = 0x59,
    META_PRIVATE = 0x7F,
} meta_type;

static inline bool event_is_for_channel(const smuck_event *event)
{
    return event->kind != SMUCK_EVENT_SYSEX && event->kind != SMUCK_EVENT_META;
}

/**
 * Whether a loose event only keeps the exact form of something that the tree says too, such as a
 * meter, or how a MIDI file was laid out. Another format loses nothing by leaving it out.
 */
static inline bool midi_event_is_bookkeeping(const smuck_event *event)
{
    const int type = event->kind == SMUCK_EVENT_META ? event->number : -1;
    return type == META_PORT || type == META_END || type == META_TEMPO || type == META_METER ||
           type == META_KEY;
}

#endif
