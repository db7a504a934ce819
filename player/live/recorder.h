/** Keeps what the device plays: a ring from the audio thread to a thread that writes it. */
#ifndef SMUCK_RECORDER_H
#define SMUCK_RECORDER_H

#include <smuck/sound_file.h>

typedef struct recorder recorder;

/** Checks that the file can be written, and changes nothing yet. Null on failure. */
recorder *recorder_open(const char *path, int sample_rate, smuck_sample_format format,
                        const smuck_warnings *warnings, smuck_error *error);

/** Puts the file in place. From here on it is kept readable as it grows. */
smuck_status recorder_start(recorder *self, smuck_error *error);

/** For the audio thread. */
void recorder_take(recorder *self, const float *stereo, size_t frames);

/** Finishes the file, if it was started, and frees the recorder. */
smuck_status recorder_close(recorder *self, smuck_error *error);

#endif
