/* WAV, AIFF, RF64 and FLAC, through libsndfile. */
#include "encoder.h"

#include <support/lazy_library.h>

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <unistd.h>

#define SNDFILE_FUNCTIONS(X)                                                                       \
    X(sf_open_virtual)                                                                             \
    X(sf_close) X(sf_command) X(sf_strerror) X(sf_writef_float) X(sf_writef_short)

typedef struct {
    encoder base;
    struct {
        SNDFILE_FUNCTIONS(LAZY_POINTER)
    } library;
    SNDFILE *sound;
    encoding encoding;
    byte_sink *sink;
    int64_t position;
    uint64_t frames;
    short shorts[2 * ENCODER_MAX_FRAMES];
} sndfile_encoder;

static sf_count_t get_size(void *context)
{
    return ((sndfile_encoder *)context)->sink->size;
}

static sf_count_t get_position(void *context)
{
    return ((sndfile_encoder *)context)->position;
}

static sf_count_t seek(sf_count_t offset, int whence, void *context)
{
    sndfile_encoder *self = context;
    const int64_t from = whence == SEEK_END ? self->sink->size : self->position;
    self->position = whence == SEEK_SET ? offset : from + offset;
    return self->position;
}

static sf_count_t write_bytes(const void *bytes, sf_count_t size, void *context)
{
    sndfile_encoder *self = context;
    if (!byte_sink_write(self->sink, self->position, bytes, (size_t)size)) {
        return 0;
    }
    self->position += size;
    return size;
}

/** libsndfile's own conversion is not vectorized, and would take most of a quick render's time. */
static sf_count_t write_shorts(sndfile_encoder *self, const float *stereo, size_t frames)
{
    for (size_t i = 0; i < 2 * frames; i++) {
        self->shorts[i] = (short)(stereo[i] * 32768 + copysignf(0.5F, stereo[i]));
    }
    return self->library.sf_writef_short(self->sound, self->shorts, (sf_count_t)frames);
}

static void write_frames(encoder *base, const float *stereo, size_t frames)
{
    sndfile_encoder *self = (sndfile_encoder *)base;
    const sf_count_t written =
        self->encoding.format == SMUCK_FORMAT_16_BIT
            ? write_shorts(self, stereo, frames)
            : self->library.sf_writef_float(self->sound, stereo, (sf_count_t)frames);
    if (written != (sf_count_t)frames && !self->sink->failure) {
        self->sink->failure = EIO;
    }
    self->frames += frames;
}

/**
 * libFLAC leaves the length unknown until the end, and many programs refuse such a file. It writes
 * a block once it has the first frame of the next, so the length so far can be worked out.
 */
static void update_flac_length(sndfile_encoder *self)
{
    /* Offsets in the file. The length has 36 bits, the first four in another field's byte. */
    enum { BLOCK_SIZE_AT = 10, LENGTH_AT = 21, HEADER_SIZE = 26 };
    uint8_t header[HEADER_SIZE];
    if (self->frames == 0 || pread(self->sink->descriptor, header, HEADER_SIZE, 0) != HEADER_SIZE) {
        return;
    }
    const unsigned block = (unsigned)header[BLOCK_SIZE_AT] << 8 | header[BLOCK_SIZE_AT + 1];
    uint64_t length = block > 0 ? (self->frames - 1) / block * block : 0;
    for (int i = HEADER_SIZE - 1; i > LENGTH_AT; i--, length >>= 8) {
        header[i] = (uint8_t)length;
    }
    header[LENGTH_AT] = (uint8_t)((header[LENGTH_AT] & 0xF0) | (length & 0x0F));
    byte_sink_write(self->sink, LENGTH_AT, header + LENGTH_AT, HEADER_SIZE - LENGTH_AT);
}

static void flush(encoder *base)
{
    sndfile_encoder *self = (sndfile_encoder *)base;
    if (self->encoding.kind == FILE_FLAC) {
        update_flac_length(self);
    } else {
        self->library.sf_command(self->sound, SFC_UPDATE_HEADER_NOW, NULL, 0);
    }
}

static void close_encoder(encoder *base)
{
    sndfile_encoder *self = (sndfile_encoder *)base;
    if (self->library.sf_close(self->sound) != 0 && !self->sink->failure) {
        self->sink->failure = EIO;
    }
    free(self);
}

static smuck_status start(sndfile_encoder *self, smuck_error *error)
{
    static const int kinds[] = {[FILE_WAV] = SF_FORMAT_WAV,
                                [FILE_AIFF] = SF_FORMAT_AIFF,
                                [FILE_RF64] = SF_FORMAT_RF64,
                                [FILE_FLAC] = SF_FORMAT_FLAC};
    static const int formats[] = {[SMUCK_FORMAT_16_BIT] = SF_FORMAT_PCM_16,
                                  [SMUCK_FORMAT_24_BIT] = SF_FORMAT_PCM_24,
                                  [SMUCK_FORMAT_FLOAT] = SF_FORMAT_FLOAT};
    SF_INFO info = {.samplerate = self->encoding.sample_rate,
                    .channels = 2,
                    .format = kinds[self->encoding.kind] | formats[self->encoding.format]};
    SF_VIRTUAL_IO access = {get_size, seek, NULL, write_bytes, get_position};
    self->sound = self->library.sf_open_virtual(&access, SFM_WRITE, &info, self);
    if (!self->sound) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s", self->library.sf_strerror(NULL));
    }
    /* That chunk holds the time of writing, so two renders would differ. Turning it off where it
     * is not on, as in RF64, turns it on. */
    self->library.sf_command(self->sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_TRUE);
    self->library.sf_command(self->sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    return SMUCK_OK;
}

encoder *sndfile_encoder_open(encoding wanted, byte_sink *sink, smuck_error *error)
{
    sndfile_encoder *self = calloc(1, sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    self->base = (encoder){write_frames, flush, close_encoder};
    self->encoding = wanted;
    self->sink = sink;
    if (LAZY_LOAD(&self->library, SNDFILE_FUNCTIONS, SMUCK_SNDFILE_SONAME, error) ||
        start(self, error)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
