#include "repair.h"

#include <score/limits.h>

enum {
    PIECE_MESSAGES = 256, /* Few enough that libsmf's events stay in the cache. */
    PIECE_TICKS = 1 << 30,
    LONGEST_MESSAGE = 7, /* With its delta time. */
};

static const uint8_t piece_head[] = {'M', 'T', 'h', 'd', 0,   0,   0,   6, 0, 0, 0,
                                     1,   0,   96,  'M', 'T', 'r', 'k', 0, 0, 0, 0};

typedef struct {
    repaired_tracks *out;
    flaw_log *flaws;
    const uint8_t *at;
    const uint8_t *end;
    uint32_t delta;   /**< Of the event being read. */
    uint8_t running;  /**< The last channel message's status, or 0. */
    bool interrupted; /**< A meta or SysEx event has come since. */
    bool ended;
    bool out_of_memory;

    const uint8_t *open_sysex; /**< Where a message that awaits more packets began, or null. */
    size_t open_aside;

    size_t piece_start;
    size_t piece_messages;
    size_t piece_ticks;
} track_repair;

/* Writing pieces */

/** Reserves room for all that the piece can come to hold. */
static bool open_piece(track_repair *track)
{
    repaired_tracks *out = track->out;
    const size_t room = sizeof piece_head + (size_t)(PIECE_MESSAGES + 1) * LONGEST_MESSAGE;
    if (!ARRAY_RESERVE(out->bytes, out->bytes.count + room) ||
        !ARRAY_RESERVE(out->pieces, out->pieces.count + 1)) {
        return false;
    }
    track->piece_start = out->bytes.count;
    track->piece_messages = track->piece_ticks = 0;
    memcpy(out->bytes.items + out->bytes.count, piece_head, sizeof piece_head);
    out->bytes.count += sizeof piece_head;
    return true;
}

static void emit(track_repair *track, uint8_t status, uint8_t first, uint8_t second)
{
    uint8_t *bytes = track->out->bytes.items + track->out->bytes.count;
    const size_t size = midi_put_quantity(bytes, track->delta);
    bytes[size] = status;
    bytes[size + 1] = first;
    bytes[size + 2] = second;
    track->out->bytes.count += size + (status == MIDI_META ? 3 : midi_message_size(status));
    track->piece_messages++;
    track->piece_ticks += track->delta;
    track->delta = 0;
}

static void close_piece(track_repair *track, bool ends_track)
{
    repaired_tracks *out = track->out;
    emit(track, MIDI_META, META_END, 0);
    const size_t size = out->bytes.count - track->piece_start;
    uint8_t *body = out->bytes.items + track->piece_start + sizeof piece_head;
    body[-2] = (uint8_t)((size - sizeof piece_head) >> 8);
    body[-1] = (uint8_t)(size - sizeof piece_head);
    out->pieces.items[out->pieces.count++] = (track_piece){track->piece_start, size, ends_track};
}

static void set_aside(track_repair *track, aside event)
{
    track->out_of_memory |= !ARRAY_PUSH(track->out->asides, event);
    emit(track, MIDI_META, STANDS_FOR_ASIDE, 0);
}

/** Leaves out an event, but not the time before it. */
static void skip(track_repair *track, midi_flaw flaw, const uint8_t *place)
{
    flaw_at_byte(track->flaws, flaw, place);
    emit(track, MIDI_META, STANDS_FOR_NOTHING, 0);
}

/* Reading events. Each function returns false if the track breaks off. */

static size_t remaining(const track_repair *track)
{
    return (size_t)(track->end - track->at);
}

static bool take_quantity(track_repair *track, uint32_t *value)
{
    *value = 0;
    for (int i = 0; i < 4 && remaining(track) > 0; i++) {
        const uint8_t byte = *track->at++;
        *value = *value << 7 | (byte & 0x7F);
        if (byte < 0x80) {
            return true;
        }
    }
    return false;
}

/** Moves past a length and the data that it counts. */
static bool take_data(track_repair *track, const uint8_t **data, uint32_t *size)
{
    if (!take_quantity(track, size) || *size > remaining(track)) {
        return false;
    }
    *data = track->at;
    track->at += *size;
    track->interrupted = true;
    return true;
}

static bool take_channel_message(track_repair *track, uint8_t status)
{
    const size_t size = midi_message_size(status) - 1;
    if (remaining(track) < size) {
        return false;
    }
    uint8_t data[2] = {0};
    for (size_t i = 0; i < size; i++, track->at++) {
        data[i] = *track->at;
        if (data[i] > 0x7F) {
            flaw_at_byte(track->flaws, FLAW_DATA_BYTE, track->at);
            data[i] = 0x7F;
        }
    }
    track->running = status;
    track->interrupted = false;
    track->out->note_count += (status & 0xF0) == MIDI_NOTE_ON && data[1] > 0;
    emit(track, status, data[0], data[1]);
    return true;
}

static bool makes_sense(uint8_t type, const uint8_t *data, uint32_t size)
{
    switch (type) {
    case META_TEMPO:
        return size >= 3 && (data[0] || data[1] || data[2]);
    case META_METER:
        return midi_meter(data, size).count > 0;
    case META_KEY:
        return size >= 2 && abs((int8_t)data[0]) <= 7;
    case META_PORT:
        return size >= 1 && data[0] < MIDI_PORTS;
    default:
        return type < 0x80;
    }
}

static bool take_meta(track_repair *track)
{
    const uint8_t *place = track->at - 1;
    if (remaining(track) == 0) {
        return false;
    }
    const uint8_t type = *track->at++;
    const uint8_t *data = NULL;
    uint32_t size = 0;
    if (!take_data(track, &data, &size)) {
        return false;
    }
    if (type == META_END) {
        track->ended = true;
    } else if (makes_sense(type, data, size)) {
        const uint32_t offset = (uint32_t)(data - track->flaws->source->bytes);
        set_aside(track, (aside){offset, size, MIDI_META, type});
    } else {
        skip(track, FLAW_BAD_META, place);
    }
    return true;
}

static void extend_sysex(track_repair *track, const uint8_t *data, uint32_t size)
{
    repaired_tracks *out = track->out;
    if (track->out_of_memory || !ARRAY_RESERVE(out->sysex, out->sysex.count + size + 1)) {
        track->out_of_memory = true;
        return;
    }
    memcpy(out->sysex.items + out->sysex.count, data, size);
    out->sysex.count += size;
    out->asides.items[track->open_aside].size += size;
    if (size > 0 && data[size - 1] == MIDI_SYSEX_END) {
        track->open_sysex = NULL;
    }
}

static void end_open_sysex(track_repair *track)
{
    if (track->open_sysex) {
        flaw_at_byte(track->flaws, FLAW_OPEN_SYSEX, track->open_sysex);
        extend_sysex(track, (const uint8_t[]){MIDI_SYSEX_END}, 1);
    }
}

/** Whether `data` holds no status byte, but perhaps for the one that ends a SysEx message. */
static bool is_sysex_data(const uint8_t *data, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++) {
        if (data[i] > 0x7F && (i + 1 < size || data[i] != MIDI_SYSEX_END)) {
            return false;
        }
    }
    return true;
}

/** An escape goes on with an open SysEx message, or holds raw bytes, which may start one. */
static bool take_sysex(track_repair *track, uint8_t status)
{
    const uint8_t *place = track->at - 1;
    const uint8_t *data = NULL;
    uint32_t size = 0;
    if (!take_data(track, &data, &size)) {
        return false;
    }
    const bool repeats_status = size > 0 && data[0] == MIDI_SYSEX;
    const bool starts = status == MIDI_SYSEX || repeats_status;
    data += repeats_status;
    size -= repeats_status;
    if (!is_sysex_data(data, size) || (!starts && !track->open_sysex)) {
        skip(track, FLAW_SYSTEM_MESSAGE, place);
        return true;
    }
    if (starts) {
        end_open_sysex(track);
        track->open_sysex = place;
        track->open_aside = track->out->asides.count;
        set_aside(track,
                  (aside){.offset = (uint32_t)track->out->sysex.count, .status = MIDI_SYSEX});
        extend_sysex(track, (const uint8_t[]){MIDI_SYSEX}, 1);
    } else {
        emit(track, MIDI_META, STANDS_FOR_NOTHING, 0);
    }
    extend_sysex(track, data, size);
    return true;
}

/** Clocks, song positions and the like belong on a cable, but some recorders save them. */
static bool take_system_message(track_repair *track, uint8_t status)
{
    const size_t size = status == MIDI_SONG_POSITION ? 2 : status == 0xF1 || status == 0xF3 ? 1 : 0;
    if (remaining(track) < size) {
        return false;
    }
    skip(track, FLAW_SYSTEM_MESSAGE, track->at - 1);
    track->at += size;
    return true;
}

static bool take_event(track_repair *track)
{
    uint32_t delta = 0;
    if (!take_quantity(track, &delta)) {
        return false;
    }
    track->delta = delta;
    while (!track->running && remaining(track) > 0 && *track->at < 0x80) {
        flaw_at_byte(track->flaws, FLAW_NO_STATUS, track->at++);
    }
    if (remaining(track) == 0) {
        return false;
    }
    if (*track->at < 0x80) {
        if (track->interrupted) {
            flaw_at_byte(track->flaws, FLAW_RUNNING_STATUS, track->at);
        }
        return take_channel_message(track, track->running);
    }
    const uint8_t status = *track->at++;
    switch (status) {
    case MIDI_META:
        return take_meta(track);
    case MIDI_SYSEX:
    case MIDI_SYSEX_END:
        return take_sysex(track, status);
    default:
        return status < MIDI_SYSEX ? take_channel_message(track, status)
                                   : take_system_message(track, status);
    }
}

static void check_length(const track_repair *track, track_chunk chunk)
{
    if (!track->ended) {
        flaw_at_byte(track->flaws, FLAW_NO_END, track->at);
    } else if ((size_t)(track->at - chunk.start) != chunk.stated_size &&
               (size_t)(chunk.end - chunk.start) != chunk.stated_size) {
        flaw_at_byte(track->flaws, FLAW_TRACK_LENGTH, chunk.start - 4);
    } else if (remaining(track) > 0) {
        flaw_at_byte(track->flaws, FLAW_STRAY_BYTES, track->at);
    }
}

smuck_status midi_repair_track(repaired_tracks *repaired, track_chunk chunk, flaw_log *flaws,
                               smuck_error *error)
{
    track_repair track = {.out = repaired, .flaws = flaws, .at = chunk.start, .end = chunk.end};
    track.out_of_memory = !open_piece(&track);
    while (!track.out_of_memory && take_event(&track) && !track.ended) {
        const bool too_many_notes = repaired->note_count > LIMIT_NOTES;
        if (too_many_notes || ++repaired->message_count > LIMIT_MIDI_EVENTS) {
            return smuck_fail(error, SMUCK_ERROR_LIMIT, "byte %td: more than %d %s",
                              track.at - flaws->source->bytes,
                              too_many_notes ? LIMIT_NOTES : LIMIT_MIDI_EVENTS,
                              too_many_notes ? "notes" : "events");
        }
        if (track.piece_messages == PIECE_MESSAGES || track.piece_ticks > PIECE_TICKS) {
            close_piece(&track, false);
            track.out_of_memory |= !open_piece(&track);
        }
    }
    end_open_sysex(&track);
    if (track.out_of_memory) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    check_length(&track, chunk);
    close_piece(&track, true);
    return SMUCK_OK;
}
