#include "recording.h"

#include <support/lazy_library.h>

#include <sndfile.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/** In all of one patch's files: a gigabyte would be a mistake, and this is a quarter of one. */
enum { MOST_SAMPLES = 1 << 26 };

#define READING_FUNCTIONS(X) X(sf_open) X(sf_strerror) X(sf_readf_float) X(sf_close)

typedef struct {
    READING_FUNCTIONS(LAZY_POINTER)
} reading_library;

static recording *decode(const reading_library *sound, const char *path, int64_t room,
                         smuck_error *error)
{
    SF_INFO info = {0};
    SNDFILE *file = sound->sf_open(path, SFM_READ, &info);
    if (!file) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: %s", path, sound->sf_strerror(NULL));
        return NULL;
    }
    const bool fits = info.frames >= 0 && info.frames <= room / info.channels;
    recording *made =
        fits ? malloc(sizeof *made + (size_t)(info.frames * info.channels) * sizeof(float)) : NULL;
    char *own_path = made ? strdup(path) : NULL;
    if (own_path) {
        *made = (recording){NULL, own_path, info.samplerate, info.channels};
        made->frames = sound->sf_readf_float(file, made->samples, info.frames);
    } else {
        free(made);
        made = NULL;
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    if (!fits) {
        smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: a patch holds at most %d samples", path,
                   MOST_SAMPLES);
    }
    sound->sf_close(file);
    return made;
}

const recording *recording_fetch(recording **shelf, const char *path, smuck_error *error)
{
    int64_t room = MOST_SAMPLES;
    for (const recording *each = *shelf; each; each = each->next) {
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
        made->next = *shelf;
        *shelf = made;
    }
    return made;
}

void recordings_free(recording *shelf)
{
    while (shelf) {
        recording *next = shelf->next;
        free(shelf->path);
        free(shelf);
        shelf = next;
    }
}
