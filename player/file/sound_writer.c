#include "sound_writer.h"

#include "encoder.h"
#include "mix/limiter.h"

#include <support/array.h>
#include <support/output_file.h>

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *extension;
    encoder *(*open_encoder)(encoding wanted, byte_sink *sink, smuck_error *error);
    sound_file_kind kind;
    bool has_floats;
    bool is_small; /**< Its sizes are of 32 bits. */
} file_type;

static const file_type file_types[] = {
    {".wav", sndfile_encoder_open, FILE_WAV, true, true},
    {".aif", sndfile_encoder_open, FILE_AIFF, true, true},
    {".aiff", sndfile_encoder_open, FILE_AIFF, true, true},
    {".rf64", sndfile_encoder_open, FILE_RF64, true},
    {".flac", sndfile_encoder_open, FILE_FLAC},
    {".ogg", vorbis_encoder_open, FILE_OGG},
    {".oga", vorbis_encoder_open, FILE_OGG},
};

static const unsigned frame_bytes[] = {
    [SMUCK_FORMAT_16_BIT] = 4,
    [SMUCK_FORMAT_24_BIT] = 6,
    [SMUCK_FORMAT_FLOAT] = 8,
};

struct sound_writer {
    output_file file;
    FILE *spool; /**< A header is finished last, so what is bound for a pipe waits here. */
    byte_sink sink;
    encoder *encoder;
    bool is_published;
    int64_t flushed_size;
    smuck_sample_format format;
    limiter limiter;
    uint64_t room; /**< Frames that the file can still hold. */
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

/** After a failed write, a published file goes back to what its header describes. */
static smuck_status check_sink(sound_writer *writer, smuck_error *error)
{
    if (!writer->sink.failure) {
        return SMUCK_OK;
    }
    if (writer->is_published && ftruncate(writer->sink.descriptor, writer->flushed_size) == 0) {
        writer->sink.size = writer->flushed_size;
    }
    return fail_writing(writer, strerror(writer->sink.failure), error);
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
    writer->sink.descriptor = writer->spool ? fileno(writer->spool) : writer->file.descriptor;
    writer->room = type->is_small ? (UINT32_MAX - 1024) / frame_bytes[writer->format] : UINT64_MAX;
    writer->limiter = limiter_make(sample_rate);
    smuck_error why;
    writer->encoder = type->open_encoder((encoding){type->kind, sample_rate, writer->format},
                                         &writer->sink, &why);
    if (!writer->encoder && !writer->sink.failure) {
        return smuck_fail(error, why.status, "%s: cannot write: %s", writer->file.name,
                          why.message);
    }
    return check_sink(writer, error);
}

sound_writer *sound_writer_open(const char *path, int sample_rate, smuck_sample_format format,
                                smuck_error *error)
{
    const file_type *type = type_of(path, error);
    if (!type) {
        return NULL;
    }
    if ((size_t)format >= COUNT_OF(frame_bytes) ||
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
    if (output_file_open(&writer->file, writer->path, error) ||
        start(writer, type, sample_rate, error)) {
        sound_writer_discard(writer);
        return NULL;
    }
    return writer;
}

/** Copies what has been encoded to another file. */
static smuck_status copy_to(const sound_writer *writer, output_file *to, smuck_error *error)
{
    char bytes[16384];
    smuck_status status = SMUCK_OK;
    ssize_t size = 1;
    for (off_t offset = 0; !status && size > 0; offset += size) {
        size = pread(writer->sink.descriptor, bytes, sizeof bytes, offset);
        status = size < 0 ? fail_writing(writer, strerror(errno), error)
                          : output_file_write(to, bytes, (size_t)size, error);
    }
    return status;
}

/** Fails with EEXIST if `to` is taken, on file systems that lack RENAME_NOREPLACE too. */
static bool rename_to_free_name(const char *from, const char *to)
{
    const int reserved = open(to, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
    if (reserved < 0) {
        return false;
    }
    close(reserved);
    if (rename(from, to) == 0) {
        return true;
    }
    const int why = errno;
    unlink(to);
    errno = why;
    return false;
}

static bool move_aside(const char *path, const smuck_warnings *warnings)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const int stem_size = (int)(dot ? (size_t)(dot - path) : strlen(path));
    char numbered[PATH_MAX];
    errno = EEXIST;
    for (int number = 1; errno == EEXIST; number++) {
        if (snprintf(numbered, sizeof numbered, "%.*s.%d%s", stem_size, path, number,
                     path + stem_size) >= PATH_MAX) {
            errno = ENAMETOOLONG;
        } else if (rename_to_free_name(path, numbered)) {
            smuck_warn(warnings, "the earlier %s is now %s", name, numbered + (name - path));
            return true;
        }
    }
    return errno == ENOENT; /* Another program has just moved it. */
}

/**
 * Creates `path` and returns its descriptor, or -1 with errno set. Whatever has that name is first
 * given the next free number, as in set.1.wav, with a warning.
 */
static int create_keeping_earlier(const char *path, const smuck_warnings *warnings)
{
    for (;;) {
        const int descriptor = open(path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST || !move_aside(path, warnings)) {
            return descriptor;
        }
    }
}

smuck_status sound_writer_publish(sound_writer *writer, const smuck_warnings *warnings,
                                  smuck_error *error)
{
    if (writer->file.direct) {
        return SMUCK_OK;
    }
    output_file named = {create_keeping_earlier(writer->file.target, warnings), writer->path, true};
    if (named.descriptor < 0) {
        return fail_writing(writer, strerror(errno), error);
    }
    struct stat unnamed;
    if (fstat(writer->file.descriptor, &unnamed) == 0) {
        fchmod(named.descriptor, unnamed.st_mode & 0777); /* It has the earlier file's mode. */
    }
    const smuck_status status = copy_to(writer, &named, error);
    output_file_discard(&writer->file);
    writer->file = named;
    writer->sink.descriptor = named.descriptor;
    writer->is_published = true;
    return status ? status : sound_writer_flush(writer, error);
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
    for (size_t done = 0; done < frames && !writer->sink.failure; done += ENCODER_MAX_FRAMES) {
        const size_t count =
            frames - done < ENCODER_MAX_FRAMES ? frames - done : ENCODER_MAX_FRAMES;
        writer->encoder->write(writer->encoder, stereo + 2 * done, count);
    }
    return check_sink(writer, error);
}

smuck_status sound_writer_flush(sound_writer *writer, smuck_error *error)
{
    writer->encoder->flush(writer->encoder);
    if (!writer->sink.failure) {
        writer->flushed_size = writer->sink.size;
    }
    return check_sink(writer, error);
}

smuck_status sound_writer_commit(sound_writer *writer, smuck_error *error)
{
    writer->encoder->close(writer->encoder);
    writer->encoder = NULL;
    smuck_status status = check_sink(writer, error);
    if (!status && writer->spool) {
        status = copy_to(writer, &writer->file, error);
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
    if (writer->encoder) {
        writer->encoder->close(writer->encoder);
    }
    if (writer->spool) {
        fclose(writer->spool);
    }
    output_file_discard(&writer->file);
    free(writer);
}
