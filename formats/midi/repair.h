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

#include "message.h"

#include <support/array.h>

/* flaws.c: what can be wrong with a file that is still read. Each kind is warned of once. */

typedef enum {
    FLAW_FORMAT,
    FLAW_TRACK_COUNT,
    FLAW_UNKNOWN_CHUNK,
    FLAW_STRAY_BYTES,
    FLAW_TRACK_LENGTH,
    FLAW_NO_END,
    FLAW_RUNNING_STATUS,
    FLAW_NO_STATUS,
    FLAW_DATA_BYTE,
    FLAW_SYSTEM_MESSAGE,
    FLAW_OPEN_SYSEX,
    FLAW_BAD_META,
    FLAW_OPEN_NOTE,
    FLAW_STRAY_NOTE_OFF,
    FLAW_COUNT,
} midi_flaw;

typedef struct {
    const score_source *source;
    bool seen[FLAW_COUNT];
} flaw_log;

/** `place` points into the source. */
void flaw_at_byte(flaw_log *flaws, midi_flaw flaw, const uint8_t *place);
void flaw_at_tick(flaw_log *flaws, midi_flaw flaw, size_t track, int64_t tick);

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
