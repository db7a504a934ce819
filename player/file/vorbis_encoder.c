/*
 * Ogg Vorbis, through libvorbis. libsndfile holds a page back until it is full, which in quiet
 * music takes many seconds, and it gives each file a random serial number.
 */
#include "encoder.h"

#include <support/lazy_library.h>

#include <stdlib.h>
#include <vorbis/vorbisenc.h>

/** libvorbisenc brings libvorbis and libogg with it. */
#define VORBIS_FUNCTIONS(X)                                                                        \
    X(vorbis_info_init)                                                                            \
    X(vorbis_info_clear)                                                                           \
    X(vorbis_encode_init_vbr)                                                                      \
    X(vorbis_block_init)                                                                           \
    X(vorbis_block_clear)                                                                          \
    X(vorbis_dsp_clear)                                                                            \
    X(vorbis_analysis_init)                                                                        \
    X(vorbis_analysis_headerout)                                                                   \
    X(vorbis_analysis_buffer)                                                                      \
    X(vorbis_analysis_wrote)                                                                       \
    X(vorbis_analysis_blockout)                                                                    \
    X(vorbis_analysis)                                                                             \
    X(ogg_stream_init)                                                                             \
    X(ogg_stream_clear)                                                                            \
    X(ogg_stream_packetin)                                                                         \
    X(ogg_stream_pageout)                                                                          \
    X(ogg_stream_flush)

enum { SERIAL_NUMBER = 1 };

/** About 128 kbit/s. */
static const float quality = 0.4F;

typedef struct {
    encoder base;
    struct {
        VORBIS_FUNCTIONS(LAZY_POINTER)
    } library;
    byte_sink *sink;
    vorbis_info info;
    vorbis_dsp_state analysis;
    vorbis_block block;
    ogg_stream_state stream;
} vorbis_encoder;

static void write_pages(vorbis_encoder *self, int (*next_page)(ogg_stream_state *, ogg_page *))
{
    byte_sink *sink = self->sink;
    for (ogg_page page; next_page(&self->stream, &page);) {
        byte_sink_write(sink, sink->size, page.header, (size_t)page.header_len);
        byte_sink_write(sink, sink->size, page.body, (size_t)page.body_len);
    }
}

/** 0 frames end the stream. */
static void encode(vorbis_encoder *self, size_t frames)
{
    self->library.vorbis_analysis_wrote(&self->analysis, (int)frames);
    while (self->library.vorbis_analysis_blockout(&self->analysis, &self->block) == 1) {
        ogg_packet packet;
        if (self->library.vorbis_analysis(&self->block, &packet) == 0) {
            self->library.ogg_stream_packetin(&self->stream, &packet);
        }
    }
    write_pages(self, self->library.ogg_stream_pageout);
}

static void write_frames(encoder *base, const float *stereo, size_t frames)
{
    vorbis_encoder *self = (vorbis_encoder *)base;
    float **sides = self->library.vorbis_analysis_buffer(&self->analysis, (int)frames);
    for (size_t i = 0; i < frames; i++) {
        sides[0][i] = stereo[2 * i];
        sides[1][i] = stereo[2 * i + 1];
    }
    encode(self, frames);
}

static void flush(encoder *base)
{
    vorbis_encoder *self = (vorbis_encoder *)base;
    write_pages(self, self->library.ogg_stream_flush);
}

static void free_encoder(vorbis_encoder *self)
{
    self->library.ogg_stream_clear(&self->stream);
    self->library.vorbis_block_clear(&self->block);
    self->library.vorbis_dsp_clear(&self->analysis);
    self->library.vorbis_info_clear(&self->info);
    free(self);
}

static void close_encoder(encoder *base)
{
    vorbis_encoder *self = (vorbis_encoder *)base;
    encode(self, 0);
    flush(base);
    free_encoder(self);
}

static smuck_status start(vorbis_encoder *self, int sample_rate, smuck_error *error)
{
    self->library.vorbis_info_init(&self->info);
    if (self->library.vorbis_encode_init_vbr(&self->info, 2, sample_rate, quality) != 0) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "Ogg Vorbis cannot hold %d Hz", sample_rate);
    }
    vorbis_comment none = {0};
    ogg_packet headers[3];
    if (self->library.vorbis_analysis_init(&self->analysis, &self->info) != 0 ||
        self->library.vorbis_block_init(&self->analysis, &self->block) != 0 ||
        self->library.ogg_stream_init(&self->stream, SERIAL_NUMBER) != 0 ||
        self->library.vorbis_analysis_headerout(&self->analysis, &none, &headers[0], &headers[1],
                                                &headers[2]) != 0) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    for (size_t i = 0; i < 3; i++) {
        self->library.ogg_stream_packetin(&self->stream, &headers[i]);
    }
    flush(&self->base); /* The sound must start on a page of its own. */
    return SMUCK_OK;
}

encoder *vorbis_encoder_open(encoding wanted, byte_sink *sink, smuck_error *error)
{
    vorbis_encoder *self = calloc(1, sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    self->base = (encoder){write_frames, flush, close_encoder};
    self->sink = sink;
    if (LAZY_LOAD(&self->library, VORBIS_FUNCTIONS, SMUCK_VORBISENC_SONAME, error)) {
        free(self);
        return NULL;
    }
    if (start(self, wanted.sample_rate, error)) {
        free_encoder(self);
        return NULL;
    }
    return &self->base;
}
