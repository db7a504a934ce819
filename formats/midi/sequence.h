/** A MIDI file decoded: notes and other messages on one line of ticks. */
#ifndef SMUCK_MIDI_SEQUENCE_H
#define SMUCK_MIDI_SEQUENCE_H

#include "repair.h"

typedef struct {
    int64_t tick;
    int64_t end;
    uint32_t next_open; /**< While decoding: one more than the index of the next on its key. */
    uint32_t previous;  /**< The same of the one before it, if that still sounded when it began. */
    uint8_t channel;
    uint8_t key;
    uint8_t velocity;
    uint8_t release;
    bool lacks_off;
    bool is_drum;
    smuck_note *imported; /**< What it has become in the score, for lyrics to find. */
} midi_note;

typedef struct {
    size_t first_note;
    size_t note_count;
    int64_t start; /**< Not 0 only in format 2, whose tracks follow one another. */
    int64_t end;
    uint8_t port;
    bool states_port;
    const uint8_t *device; /**< The name of its port, or null. */
    size_t device_size;
    size_t first_part; /**< Among those of the score that it is imported into. */
    size_t part_count;
} midi_track;

/** Starts zeroed. Its messages point into the source and into `repaired`. */
typedef struct {
    flaw_log flaws;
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

/** Gives a port to each track that names a device and states no number. False if memory ran out. */
bool midi_number_devices(midi_sequence *sequence);

#endif
