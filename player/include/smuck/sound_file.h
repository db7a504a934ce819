/** Rendering to WAV, FLAC, Ogg and AIFF files. */
#ifndef SMUCK_SOUND_FILE_H
#define SMUCK_SOUND_FILE_H

#include <smuck/engine.h>

SMUCK_BEGIN_DECLARATIONS

/** Floats hold the mix untouched. For the others, a limiter keeps it from clipping. */
typedef enum {
    SMUCK_FORMAT_16_BIT,
    SMUCK_FORMAT_24_BIT,
    SMUCK_FORMAT_FLOAT,
} smuck_sample_format;

/** Told of the frames written so far. Returns false to give up, which leaves no file. */
typedef bool smuck_progress(void *context, smuck_sample written);

/**
 * Runs an offline engine until no task is waiting and the sound has died away, or for `most` frames
 * if that is sooner; 0 sets no limit. The file is stereo, of the type that its extension names, and
 * appears whole or not at all; "-" is WAV on standard output. `progress` may be null.
 */
SMUCK_API smuck_status smuck_engine_render_file(smuck_engine *engine, const char *path,
                                                smuck_sample_format format, smuck_sample most,
                                                smuck_progress *progress, void *context,
                                                smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
