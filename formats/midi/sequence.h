/** A MIDI file decoded: notes and other messages on one line of ticks. */
#ifndef SMUCK_MIDI_SEQUENCE_H
#define SMUCK_MIDI_SEQUENCE_H

#include "repair.h"

typedef struct {
    int64_t tick;
    int64_t end;
    uint32_t next_open; /**< While decoding: one more than the index of the next on its key. */
    uint8_t channel;
    uint8_t key;
    uint8_t velocity;
    uint8_t release;
    smuck_note *imported; /**< What it has become in the score, for lyrics to find. */
} midi_note;

typedef struct {
    size_t first_note;
    size_t note_count;
    int64_t start; /**< Not 0 only in format 2, whose tracks follow one another. */
    int64_t end;
    int port;
    size_t first_part; /**< Among those of the score that it is imported into. */
    size_t part_count;
} midi_track;

/** Starts zeroed. Its messages point into the source and into `repaired`. */
typedef struct {
    midi_chunks chunks;
    repaired_tracks repaired;
    ARRAY(midi_track) tracks;
    ARRAY(midi_note) notes;       /**< By track, then by tick. */
    ARRAY(midi_message) messages; /**< By tick, then by track. */
} midi_sequence;

/** Call midi_sequence_free() whatever the result. Errors do not name the file. */
smuck_status midi_sequence_read(midi_sequence *sequence, const score_source *source,
                                smuck_error *error);

void midi_sequence_free(midi_sequence *sequence);

#endif
