#include "recording.h"

#include <support/lazy_library.h>

#include <glib.h>
#include <sndfile.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/** In all of one patch's files: a gigabyte would be a mistake, and this is a quarter of one. */
enum { MAX_SAMPLES = 1 << 26 };

#define READING_FUNCTIONS(X) X(sf_open) X(sf_strerror) X(sf_readf_float) X(sf_close)

typedef struct {
    READING_FUNCTIONS(LAZY_POINTER)
} reading_library;

static recording *resize(recording *old, int64_t samples)
{
    recording *made = realloc(old, sizeof *made + (size_t)samples * sizeof(float));
    if (!made) {
        free(old);
    }
    return made;
}

/** Reads to the end, or to one frame past `most`. Null if there is no memory. */
static recording *read_frames(const reading_library *sound, SNDFILE *file, const SF_INFO *info,
                              int64_t most)
{
    const int64_t stated = info->frames == SF_COUNT_MAX ? 0 : info->frames;
    recording *made = NULL;
    int64_t frames = 0;
    int64_t capacity = 0;
    do {
        capacity = 1 + MIN(MAX(stated, 2 * frames), most);
        made = resize(made, capacity * info->channels);
        if (!made) {
            return NULL;
        }
        frames +=
            sound->sf_readf_float(file, made->samples + frames * info->channels, capacity - frames);
    } while (frames == capacity && frames <= most);
    *made = (recording){NULL, NULL, info->samplerate, info->channels, frames};
    return resize(made, frames * info->channels);
}

static recording *decode(const reading_library *sound, const char *path, int64_t room,
                         smuck_error *error)
{
    SF_INFO info = {0};
    SNDFILE *file = sound->sf_open(path, SFM_READ, &info);
    if (!file) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: %s", path, sound->sf_strerror(NULL));
        return NULL;
    }
    /* A file that was written as a stream does not say how long it is. */
    const int64_t most = room / info.channels;
    const bool may_fit = info.frames <= most || info.frames == SF_COUNT_MAX;
    recording *made = may_fit ? read_frames(sound, file, &info, most) : NULL;
    sound->sf_close(file);
    if (!may_fit || (made && made->frames > most)) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: a patch holds at most %d samples", path,
                   MAX_SAMPLES);
    } else if (made && (made->path = strdup(path))) {
        return made;
    } else {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    free(made);
    return NULL;
}

const recording *recording_fetch(recording **loaded, const char *path, smuck_error *error)
{
    int64_t room = MAX_SAMPLES;
    for (const recording *each = *loaded; each; each = each->next) {
        if (strcmp(each->path, path) == 0) {
            return each;
        }
        room -= each->frames * each->channels;
    }
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!exists || !S_ISREG(status.st_mode)) {
        smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: %s", path,
                   exists ? "not a regular file" : strerror(errno));
        return NULL;
    }
    reading_library sound;
    recording *made = LAZY_LOAD(&sound, READING_FUNCTIONS, SMUCK_SNDFILE_SONAME, error)
                          ? NULL
                          : decode(&sound, path, room, error);
    if (made) {
        made->next = *loaded;
        *loaded = made;
    }
    return made;
}

void recordings_free(recording *loaded, const recording *kept)
{
    while (loaded != kept) {
        recording *next = loaded->next;
        free(loaded->path);
        free(loaded);
        loaded = next;
    }
}
