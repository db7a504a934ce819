/** A sound device: something that asks, in real time and on a thread of its own, for frames. */
#ifndef SMUCK_OUTPUT_H
#define SMUCK_OUTPUT_H

#include <smuck/device.h>

/** Real-time priorities, where the system allows them. JACK's server runs at 10 by default. */
enum { PRIORITY_CONDUCTOR = 2, PRIORITY_AUDIO = 5, PRIORITY_SENDER = 6 };

/** `time` is when the frames were asked for, on the monotonic clock. */
typedef void output_callback(void *context, float *stereo, size_t frames, double time,
                             bool after_underrun);

/** The first member of each kind's own struct. */
typedef struct sound_output sound_output;
struct sound_output {
    int sample_rate;
    int period;
    int buffered; /**< Frames that may be asked for at once, and that wait to be heard. */

    output_callback *fill; /**< Set these before starting. */
    void *context;

    smuck_status (*start)(sound_output *self, smuck_error *error);

    /** Stops the callbacks and frees the output. */
    void (*close)(sound_output *self);
};

/** These take what smuck_engine_open() does, with its defaults filled in. Null on failure. */
sound_output *null_output_open(int sample_rate, int period, smuck_error *error);
sound_output *rtaudio_output_open(smuck_audio audio, const char *device, int sample_rate,
                                  int period, smuck_error *error);

#endif
