/** Keeps what the device plays: a ring from the audio thread to a thread that writes it. */
#ifndef SMUCK_RECORDER_H
#define SMUCK_RECORDER_H

#include <smuck/sound_file.h>

typedef struct recorder recorder;

/** Null on failure. */
recorder *recorder_start(const char *path, int sample_rate, smuck_sample_format format,
                         const smuck_warnings *warnings, smuck_error *error);

/** For the audio thread. */
void recorder_take(recorder *tape, const float *stereo, size_t frames);

/** Finishes the file, or with `keep` false forgets it, and frees the recorder. */
smuck_status recorder_stop(recorder *tape, bool keep, smuck_error *error);

#endif
