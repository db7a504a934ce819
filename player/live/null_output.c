/* The device that keeps time and makes no sound. */
#include "output.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <stdatomic.h>
#include <stdlib.h>

/** After a longer stall, such as a suspended process, it goes on from there without hurrying. */
static const double longest_catch_up = 0.1;

typedef struct {
    sound_output output;
    pthread_t thread;
    atomic_bool running;
    float stereo[];
} null_output;

static void *keep_time(void *context)
{
    null_output *self = context;
    const sound_output *output = &self->output;
    thread_hurry(PRIORITY_AUDIO);
    double origin = monotonic_time();
    for (int64_t frames = 0; self->running; frames += output->period) {
        double due = origin + (double)frames / output->sample_rate;
        monotonic_sleep_until(due);
        const double lateness = monotonic_time() - due;
        const bool stalled = lateness > longest_catch_up;
        origin += stalled ? lateness : 0;
        due += stalled ? lateness : 0;
        output->fill(output->context, self->stereo, (size_t)output->period, due, stalled);
    }
    return NULL;
}

static smuck_status start(sound_output *output, smuck_error *error)
{
    null_output *self = (null_output *)output;
    self->running = true;
    if (!thread_start(&self->thread, "audio", keep_time, self)) {
        self->running = false;
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start the audio thread");
    }
    return SMUCK_OK;
}

static void close_output(sound_output *output)
{
    null_output *self = (null_output *)output;
    if (atomic_exchange(&self->running, false)) {
        pthread_join(self->thread, NULL);
    }
    free(self);
}

sound_output *null_output_open(int sample_rate, int period, smuck_error *error)
{
    null_output *self = calloc(1, sizeof *self + (size_t)period * sizeof(float[2]));
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    self->output = (sound_output){sample_rate, period, .start = start, .close = close_output};
    return &self->output;
}
