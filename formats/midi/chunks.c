#include "repair.h"

enum { CHUNK_HEAD = 8, HEADER_SIZE = 6, RIFF_HEAD = 12, MACBINARY_HEAD = 128 };

/** The bytes that are still to be read. */
typedef struct {
    const uint8_t *at;
    const uint8_t *end;
} stretch;

static size_t size_of(stretch rest)
{
    return (size_t)(rest.end - rest.at);
}

static bool has_tag(stretch rest, size_t offset, const char tag[4])
{
    return size_of(rest) >= offset + 4 && memcmp(rest.at + offset, tag, 4) == 0;
}

static size_t big_endian(const uint8_t *bytes, size_t size)
{
    size_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

/** The `data` chunk of a RIFF file; empty if there is none. */
static stretch riff_data(stretch rest)
{
    for (rest.at += RIFF_HEAD; size_of(rest) >= CHUNK_HEAD;) {
        const bool is_data = has_tag(rest, 0, "data");
        const uint8_t length[4] = {rest.at[7], rest.at[6], rest.at[5], rest.at[4]};
        const size_t stated = big_endian(length, 4);
        rest.at += CHUNK_HEAD;
        if (is_data) {
            return (stretch){rest.at, stated < size_of(rest) ? rest.at + stated : rest.end};
        }
        rest.at = stated < size_of(rest) ? rest.at + stated + stated % 2 : rest.end;
    }
    return (stretch){rest.end, rest.end};
}

static bool is_riff(stretch file)
{
    return has_tag(file, 0, "RIFF") && has_tag(file, CHUNK_HEAD, "RMID");
}

static stretch unwrap(stretch file)
{
    if (is_riff(file)) {
        return riff_data(file);
    }
    if (has_tag(file, MACBINARY_HEAD, "MThd") && file.at[0] == 0) {
        file.at += MACBINARY_HEAD;
    }
    return file;
}

bool midi_sniff(const score_source *source)
{
    if (source->size == 0) {
        return false;
    }
    const stretch file = {source->bytes, source->bytes + source->size};
    return is_riff(file) || has_tag(unwrap(file), 0, "MThd");
}

/** Whether a chunk of any kind plausibly starts here. */
static bool is_chunk(stretch rest)
{
    if (size_of(rest) < CHUNK_HEAD) {
        return false;
    }
    for (size_t i = 0; i < 4; i++) {
        if (rest.at[i] < ' ' || rest.at[i] > '~') {
            return false;
        }
    }
    return has_tag(rest, 0, "MTrk") || big_endian(rest.at + 4, 4) <= size_of(rest) - CHUNK_HEAD;
}

static const uint8_t *next_track(stretch rest)
{
    const uint8_t *found = memmem(rest.at, size_of(rest), "MTrk", 4);
    return found && rest.end - found >= CHUNK_HEAD ? found : rest.end;
}

/** The stated size is believed if it leads to another chunk or to the end of the file. */
static track_chunk bound_track(stretch body, size_t stated)
{
    const bool believed =
        stated == size_of(body) ||
        (stated < size_of(body) && is_chunk((stretch){body.at + stated, body.end}));
    return (track_chunk){body.at, believed ? body.at + stated : next_track(body), stated};
}

static smuck_status find_tracks(midi_chunks *chunks, stretch rest, flaw_log *flaws,
                                smuck_error *error)
{
    while (size_of(rest) > 0) {
        if (!is_chunk(rest)) {
            flaw_at_byte(flaws, FLAW_STRAY_BYTES, rest.at);
            rest.at = next_track(rest);
            continue;
        }
        const size_t stated = big_endian(rest.at + 4, 4);
        if (!has_tag(rest, 0, "MTrk")) {
            flaw_at_byte(flaws, FLAW_UNKNOWN_CHUNK, rest.at);
            rest.at += CHUNK_HEAD + stated;
            continue;
        }
        if (chunks->tracks.count == MIDI_MAX_TRACKS) {
            return smuck_fail(error, SMUCK_ERROR_LIMIT, "byte %td: more than %d tracks",
                              rest.at - flaws->source->bytes, MIDI_MAX_TRACKS);
        }
        const track_chunk track = bound_track((stretch){rest.at + CHUNK_HEAD, rest.end}, stated);
        if (!ARRAY_PUSH(chunks->tracks, track)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
        rest.at = track.end;
    }
    return SMUCK_OK;
}

static bool read_division(midi_chunks *chunks, const uint8_t division[2])
{
    if (division[0] < 0x80) {
        chunks->resolution = (int)big_endian(division, 2);
        return chunks->resolution > 0;
    }
    const int frames = 0x100 - division[0];
    /* 29 stands for the drop-frame rate of colour television. */
    chunks->ticks_per_second = (frames == 29 ? 30000.0 / 1001 : frames) * division[1];
    return division[1] > 0;
}

smuck_status midi_find_chunks(midi_chunks *chunks, flaw_log *flaws, smuck_error *error)
{
    const uint8_t *file = flaws->source->bytes;
    stretch rest = unwrap((stretch){file, file + flaws->source->size});
    if (!has_tag(rest, 0, "MThd") || size_of(rest) < CHUNK_HEAD + HEADER_SIZE) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "byte %td: expected a whole MIDI header",
                          rest.at - file);
    }
    const size_t stated = big_endian(rest.at + 4, 4);
    const uint8_t *header = rest.at + CHUNK_HEAD;
    if (!read_division(chunks, header + 4)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "byte %td: the header gives a tick no length",
                          header + 4 - file);
    }
    chunks->format = (int)big_endian(header, 2);
    if (chunks->format > 2) {
        flaw_at_byte(flaws, FLAW_FORMAT, header);
        chunks->format = 1;
    }
    rest.at = header + HEADER_SIZE;
    if (stated > HEADER_SIZE && stated - HEADER_SIZE <= size_of(rest) &&
        !has_tag(rest, 0, "MTrk")) {
        rest.at = header + stated;
    }
    const smuck_status status = find_tracks(chunks, rest, flaws, error);
    const size_t promised = big_endian(header + 2, 2);
    if (!status && promised > 0 && chunks->tracks.count == 0) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "byte %td: expected a track", rest.at - file);
    }
    if (!status && chunks->tracks.count != promised) {
        flaw_at_byte(flaws, FLAW_TRACK_COUNT, header + 2);
    }
    return status;
}
