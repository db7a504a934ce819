/** Sound files in memory, for playBuffer. */
#ifndef SMUCK_PATCH_RECORDING_H
#define SMUCK_PATCH_RECORDING_H

#include "ugen.h"

#include <smuck/error.h>

/** It never changes, and lasts as long as its instrument, so both threads may read it. */
struct recording {
    recording *next;
    char *path;
    int sample_rate;
    int channels;
    int64_t frames;
    float samples[]; /**< Interleaved. */
};

/** The file at `path`, from the list `*loaded` or else read and added to it. Null on failure. */
const recording *recording_fetch(recording **loaded, const char *path, smuck_error *error);

/** Frees those of the list that come before `kept`, which may be null. */
void recordings_free(recording *loaded, const recording *kept);

#endif
