/** Turns stereo frames into the bytes of one type of sound file. Its sink keeps any failure. */
#ifndef SMUCK_ENCODER_H
#define SMUCK_ENCODER_H

#include <smuck/sound_file.h>

enum { ENCODER_MAX_FRAMES = 8192 };

typedef enum { FILE_WAV, FILE_AIFF, FILE_RF64, FILE_FLAC, FILE_OGG } sound_file_kind;

typedef struct {
    sound_file_kind kind;
    int sample_rate;
    smuck_sample_format format;
} encoding;

/** Where an encoder's bytes go. After one write has failed, the file is never touched again. */
typedef struct {
    int descriptor;
    int64_t size;
    int failure; /**< The errno of the write that failed, or 0. */
} byte_sink;

bool byte_sink_write(byte_sink *sink, int64_t offset, const void *bytes, size_t size);

/** The first member of each kind's own struct. */
typedef struct encoder encoder;
struct encoder {
    void (*write)(encoder *self, const float *stereo, size_t frames);

    /** Makes what is in the sink a file that can be read, lacking only the last block or two. */
    void (*flush)(encoder *self);

    /** Finishes the file and frees the encoder. */
    void (*close)(encoder *self);
};

/** `sink` must outlive the encoder. Null on failure. */
encoder *sndfile_encoder_open(encoding wanted, byte_sink *sink, smuck_error *error);
encoder *vorbis_encoder_open(encoding wanted, byte_sink *sink, smuck_error *error);

#endif
