/** The outer layer of a MIDI file: its wrapper, its header, and where its tracks lie. */
#ifndef SMUCK_MIDI_CHUNKS_H
#define SMUCK_MIDI_CHUNKS_H

#include "flaws.h"

#include <support/array.h>

typedef struct {
    const uint8_t *start;
    const uint8_t *end; /**< The track does not go on past here, whatever it states. */
    size_t stated_size;
} track_chunk;

typedef struct {
    int format;
    int resolution;          /**< Ticks in a quarter note; 0 for SMPTE time. */
    double ticks_per_second; /**< For SMPTE time; else 0. */
    ARRAY(track_chunk) tracks;
} midi_chunks;

/** Free `chunks->tracks` whatever the result. Errors do not name the file. */
smuck_status midi_find_chunks(midi_chunks *chunks, flaw_log *flaws, smuck_error *error);

#endif
