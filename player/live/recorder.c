#include "recorder.h"

#include "file/sound_writer.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/** Ten seconds or so, for a disk that stalls. */
enum { RING_FRAMES = 1 << 19 };

enum { SAVE_FRAMES = 8192 };

/** A crash loses this much, and the block or two that an encoder holds. */
static const double nap_seconds = 0.1;

struct recorder {
    sound_writer *writer;
    const smuck_warnings *warnings;
    smuck_error failure;
    bool started;
    pthread_t thread;
    atomic_bool stopping;
    atomic_bool overran;
    atomic_uint_least64_t taken;
    atomic_uint_least64_t saved;
    float frames[RING_FRAMES][2];
};

/** How many of `count` frames from `first` come before the ring wraps. */
static size_t stretch(uint64_t first, uint64_t count)
{
    const uint64_t before_wrap = RING_FRAMES - first % RING_FRAMES;
    return (size_t)(count < before_wrap ? count : before_wrap);
}

void recorder_take(recorder *self, const float *stereo, size_t frames)
{
    const uint64_t taken = self->taken;
    if (taken + frames - self->saved > RING_FRAMES) {
        self->overran = true;
        return;
    }
    const size_t first = stretch(taken, frames);
    memcpy(self->frames[taken % RING_FRAMES], stereo, first * sizeof *self->frames);
    memcpy(self->frames[0], stereo + 2 * first, (frames - first) * sizeof *self->frames);
    self->taken = taken + frames;
}

/** Flushes after each short stretch, even when it is behind, as a full disk loses the one at hand.
 */
static void save(recorder *self)
{
    const uint64_t taken = self->taken;
    while (self->saved < taken) {
        const uint64_t left = taken - self->saved;
        const size_t count = stretch(self->saved, left < SAVE_FRAMES ? left : SAVE_FRAMES);
        float *stereo = self->frames[self->saved % RING_FRAMES];
        if (!self->failure.status &&
            (sound_writer_write(self->writer, stereo, count, &self->failure) ||
             sound_writer_flush(self->writer, &self->failure))) {
            smuck_warn(self->warnings, "the recording has stopped: %s", self->failure.message);
        }
        self->saved += count;
    }
    if (atomic_exchange(&self->overran, false)) {
        smuck_warn(self->warnings, "the disk fell behind, and the recording has a gap");
    }
}

static void *keep_saving(void *context)
{
    recorder *self = context;
    while (!self->stopping) {
        monotonic_sleep_until(monotonic_time() + nap_seconds);
        save(self);
    }
    save(self);
    return NULL;
}

recorder *recorder_open(const char *path, int sample_rate, smuck_sample_format format,
                        const smuck_warnings *warnings, smuck_error *error)
{
    sound_writer *writer = sound_writer_open(path, sample_rate, format, error);
    if (!writer) {
        return NULL;
    }
    recorder *self = malloc(sizeof *self);
    if (!self) {
        sound_writer_discard(writer);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    /* Every page is touched now, so that the audio thread never waits for one. */
    explicit_bzero(self, sizeof *self);
    self->writer = writer;
    self->warnings = warnings;
    return self;
}

smuck_status recorder_start(recorder *self, smuck_error *error)
{
    const smuck_status status = sound_writer_publish(self->writer, self->warnings, error);
    if (status) {
        return status;
    }
    self->started = thread_start(&self->thread, "recorder", keep_saving, self);
    return self->started
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start the recording's thread");
}

smuck_status recorder_close(recorder *self, smuck_error *error)
{
    smuck_status status = SMUCK_OK;
    if (self->started) {
        self->stopping = true;
        pthread_join(self->thread, NULL);
        status = sound_writer_commit(self->writer, error);
    } else {
        sound_writer_discard(self->writer);
    }
    if (self->failure.status) {
        status = smuck_fail(error, self->failure.status, "%s; the recording ends there",
                            self->failure.message);
    }
    free(self);
    return status;
}
