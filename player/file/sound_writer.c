#include "sound_writer.h"

#include "mix/limiter.h"

#include <support/array.h>
#include <support/lazy_library.h>
#include <support/output_file.h>

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

#define SNDFILE_FUNCTIONS(X)                                                                       \
    X(sf_open_fd) X(sf_close) X(sf_command) X(sf_strerror) X(sf_writef_float) X(sf_writef_short)

typedef struct {
    SNDFILE_FUNCTIONS(LAZY_POINTER)
} sndfile_library;

enum { CHUNK_FRAMES = 8192 };

typedef struct {
    const char *extension;
    int format;
    bool has_floats;
    bool is_small; /**< Its sizes are of 32 bits. */
} file_type;

static const file_type file_types[] = {
    {".wav", SF_FORMAT_WAV, true, true},
    {".aif", SF_FORMAT_AIFF, true, true},
    {".aiff", SF_FORMAT_AIFF, true, true},
    {".rf64", SF_FORMAT_RF64, true},
    {".flac", SF_FORMAT_FLAC},
    {".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {".oga", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
};

static const struct {
    int encoding;
    int frame_bytes;
} sample_formats[] = {
    [SMUCK_FORMAT_16_BIT] = {SF_FORMAT_PCM_16, 4},
    [SMUCK_FORMAT_24_BIT] = {SF_FORMAT_PCM_24, 6},
    [SMUCK_FORMAT_FLOAT] = {SF_FORMAT_FLOAT, 8},
};

struct sound_writer {
    sndfile_library library;
    SNDFILE *sound;
    output_file file;
    FILE *spool; /**< A header is finished last, so what is bound for a pipe waits here. */
    smuck_sample_format format;
    bool takes_shorts;
    limiter limiter;
    uint64_t room; /**< Frames that the file can still hold. */
    short shorts[2 * CHUNK_FRAMES];
    char path[];
};

static const file_type *type_of(const char *path, smuck_error *error)
{
    const char *slash = strrchr(path, '/');
    const char *extension = strrchr(slash ? slash : path, '.');
    for (size_t i = 0; i < COUNT_OF(file_types); i++) {
        if (!extension || strcasecmp(extension, file_types[i].extension) == 0) {
            return &file_types[i];
        }
    }
    smuck_fail(error, SMUCK_ERROR_ARGUMENT,
               "%s: a sound file's name ends in .wav, .flac, .ogg, .aiff or .rf64", path);
    return NULL;
}

static smuck_status fail_writing(const sound_writer *writer, const char *why, smuck_error *error)
{
    return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot write: %s", writer->file.name, why);
}

static smuck_status start(sound_writer *writer, const file_type *type, int sample_rate,
                          smuck_error *error)
{
    if (writer->file.direct) {
        writer->spool = tmpfile();
        if (!writer->spool) {
            return fail_writing(writer, strerror(errno), error);
        }
    }
    const bool is_encoded = type->format & SF_FORMAT_SUBMASK;
    const int encoding = is_encoded ? 0 : sample_formats[writer->format].encoding;
    SF_INFO info = {.samplerate = sample_rate, .channels = 2, .format = type->format | encoding};
    const int descriptor = writer->spool ? fileno(writer->spool) : writer->file.descriptor;
    writer->sound = writer->library.sf_open_fd(descriptor, SFM_WRITE, &info, SF_FALSE);
    if (!writer->sound) {
        return fail_writing(writer, writer->library.sf_strerror(NULL), error);
    }
    /* That chunk holds the time of writing, so two renders would differ. */
    writer->library.sf_command(writer->sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    const uint64_t frame_bytes = (uint64_t)sample_formats[writer->format].frame_bytes;
    writer->room = type->is_small ? (UINT32_MAX - 1024) / frame_bytes : UINT64_MAX;
    writer->takes_shorts = encoding == SF_FORMAT_PCM_16;
    writer->limiter = limiter_make(sample_rate);
    return SMUCK_OK;
}

sound_writer *sound_writer_open(const char *path, int sample_rate, smuck_sample_format format,
                                smuck_error *error)
{
    const file_type *type = type_of(path, error);
    if (!type) {
        return NULL;
    }
    if ((size_t)format >= COUNT_OF(sample_formats) ||
        (format == SMUCK_FORMAT_FLOAT && !type->has_floats)) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s: a %s file cannot hold that format", path,
                   type->extension);
        return NULL;
    }
    const size_t path_size = strlen(path) + 1;
    sound_writer *writer = calloc(1, sizeof *writer + path_size);
    if (!writer) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    memcpy(writer->path, path, path_size);
    writer->format = format;
    writer->file.descriptor = -1;
    if (LAZY_LOAD(&writer->library, SNDFILE_FUNCTIONS, SMUCK_SNDFILE_SONAME, error) ||
        output_file_open(&writer->file, writer->path, error) ||
        start(writer, type, sample_rate, error)) {
        sound_writer_discard(writer);
        return NULL;
    }
    return writer;
}

/** libsndfile's own conversion is not vectorized, and would take most of a quick render's time. */
static sf_count_t write_shorts(sound_writer *writer, const float *stereo, size_t frames)
{
    for (size_t i = 0; i < 2 * frames; i++) {
        writer->shorts[i] = (short)(stereo[i] * 32768 + copysignf(0.5F, stereo[i]));
    }
    return writer->library.sf_writef_short(writer->sound, writer->shorts, (sf_count_t)frames);
}

smuck_status sound_writer_write(sound_writer *writer, float *stereo, size_t frames,
                                smuck_error *error)
{
    if (frames > writer->room) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT,
                          "%s: this type of file holds 4 GB at most; use .flac or .rf64",
                          writer->file.name);
    }
    writer->room -= frames;
    if (writer->format != SMUCK_FORMAT_FLOAT) {
        limiter_apply(&writer->limiter, stereo, frames);
    }
    for (size_t done = 0; done < frames; done += CHUNK_FRAMES) {
        const size_t count = frames - done < CHUNK_FRAMES ? frames - done : CHUNK_FRAMES;
        const float *chunk = stereo + 2 * done;
        errno = 0;
        const sf_count_t written =
            writer->takes_shorts
                ? write_shorts(writer, chunk, count)
                : writer->library.sf_writef_float(writer->sound, chunk, (sf_count_t)count);
        /* The encoders pass over a failed write, and leave only errno to tell of it. */
        if (written != (sf_count_t)count || errno == ENOSPC || errno == EFBIG || errno == EDQUOT) {
            return fail_writing(
                writer, errno ? strerror(errno) : writer->library.sf_strerror(writer->sound),
                error);
        }
    }
    return SMUCK_OK;
}

static smuck_status empty_spool(sound_writer *writer, smuck_error *error)
{
    const int spool = fileno(writer->spool);
    smuck_status status = SMUCK_OK;
    ssize_t size = 1;
    for (off_t offset = 0; !status && size > 0; offset += size) {
        size = pread(spool, writer->shorts, sizeof writer->shorts, offset);
        status = size < 0 ? fail_writing(writer, strerror(errno), error)
                          : output_file_write(&writer->file, writer->shorts, (size_t)size, error);
    }
    return status;
}

smuck_status sound_writer_commit(sound_writer *writer, smuck_error *error)
{
    errno = 0;
    const bool closed = writer->library.sf_close(writer->sound) == 0 && errno != ENOSPC &&
                        errno != EFBIG && errno != EDQUOT;
    writer->sound = NULL;
    smuck_status status = closed ? SMUCK_OK : fail_writing(writer, strerror(errno), error);
    if (!status && writer->spool) {
        status = empty_spool(writer, error);
    }
    if (!status) {
        status = output_file_commit(&writer->file, error);
        writer->file.scratch[0] = '\0';
    }
    sound_writer_discard(writer);
    return status;
}

void sound_writer_discard(sound_writer *writer)
{
    if (writer->sound) {
        writer->library.sf_close(writer->sound);
    }
    if (writer->spool) {
        fclose(writer->spool);
    }
    output_file_discard(&writer->file);
    free(writer);
}
