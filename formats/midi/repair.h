/**
 * The repair pass, which rewrites tracks into bytes that libsmf is known to read.
 *
 * libsmf aborts, prints or loses notes on much that real files hold, and its ticks are of type int.
 * So it is given short *pieces*: complete one-track files, in which every channel message is whole
 * and has its status. It also misreads a meta event of more than 127 bytes, and keeps a tempo map
 * that we do not need, so meta and SysEx events are set aside and leave a stand-in.
 */
#ifndef SMUCK_MIDI_REPAIR_H
#define SMUCK_MIDI_REPAIR_H

#include "flaws.h"

#include <support/array.h>

/* chunks.c: a file's wrapper, its header, and where its tracks lie */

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

/* repair.c */

/** The types of the empty meta events in a piece. */
enum { STANDS_FOR_ASIDE = META_PRIVATE, STANDS_FOR_NOTHING = META_TEXT };

typedef struct {
    uint32_t offset; /**< In the source for a meta event; in `sysex` for SysEx. */
    uint32_t size;
    uint8_t status;
    uint8_t type;
} aside;

typedef struct {
    size_t offset; /**< In `bytes`. */
    size_t size;
    bool ends_track;
} track_piece;

/** Starts zeroed, and takes the tracks of one file in order. */
typedef struct {
    ARRAY(uint8_t) bytes;
    ARRAY(track_piece) pieces;
    ARRAY(aside) asides;
    ARRAY(uint8_t) sysex; /**< Whole messages, joined from their packets. */
    size_t message_count;
    size_t note_count;
} repaired_tracks;

/** Errors do not name the file. */
smuck_status midi_repair_track(repaired_tracks *repaired, track_chunk chunk, flaw_log *flaws,
                               smuck_error *error);

#endif
