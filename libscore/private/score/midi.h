/** The Standard MIDI File format. */
#ifndef SMUCK_MIDI_H
#define SMUCK_MIDI_H

#include <score/sink.h>
#include <score/source.h>

/** The types of meta event that smuck understands. */
typedef enum {
    META_TEXT = 0x01,
    META_COPYRIGHT = 0x02,
    META_NAME = 0x03,
    META_LYRIC = 0x05,
    META_MARKER = 0x06,
    META_LAST_TEXT = 0x0F,
    META_PORT = 0x21,
    META_END = 0x2F,
    META_TEMPO = 0x51,
    META_METER = 0x58,
    META_KEY = 0x59,
    META_PRIVATE = 0x7F,
} meta_type;

/** Whether the content looks like this format. */
bool midi_sniff(const score_source *source);

/** The written score, or null on failure. */
smuck_score *midi_read(const score_source *source, smuck_error *error);

/** These write a performed score: in format 1, with a track for each part, or in format 0. */
smuck_status midi_write(const smuck_score *score, score_sink *sink, smuck_error *error);
smuck_status midi_write_one_track(const smuck_score *score, score_sink *sink, smuck_error *error);

/**
 * Copies all the settings of a part, changed to suit the instrument that it asks for. Only General
 * MIDI's can be named in a file, and `sink` is told of the loss of any other.
 */
void midi_part_settings(const smuck_part *part, int *settings, score_sink *sink);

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
