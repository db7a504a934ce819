#include "recorder.h"

#include "file/sound_writer.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/** Ten seconds or so, for a disk that stalls. */
enum { TAPE_FRAMES = 1 << 19 };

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
    float frames[TAPE_FRAMES][2];
};

/** How many of `count` frames from `first` come before the ring wraps. */
static size_t stretch(uint64_t first, uint64_t count)
{
    const uint64_t before_wrap = TAPE_FRAMES - first % TAPE_FRAMES;
    return (size_t)(count < before_wrap ? count : before_wrap);
}

void recorder_take(recorder *tape, const float *stereo, size_t frames)
{
    const uint64_t taken = tape->taken;
    if (taken + frames - tape->saved > TAPE_FRAMES) {
        tape->overran = true;
        return;
    }
    const size_t first = stretch(taken, frames);
    memcpy(tape->frames[taken % TAPE_FRAMES], stereo, first * sizeof *tape->frames);
    memcpy(tape->frames[0], stereo + 2 * first, (frames - first) * sizeof *tape->frames);
    tape->taken = taken + frames;
}

/** Flushes after each short stretch, even when it is behind, as a full disk loses the one at hand.
 */
static void save(recorder *tape)
{
    const uint64_t taken = tape->taken;
    while (tape->saved < taken) {
        const uint64_t left = taken - tape->saved;
        const size_t count = stretch(tape->saved, left < SAVE_FRAMES ? left : SAVE_FRAMES);
        float *stereo = tape->frames[tape->saved % TAPE_FRAMES];
        if (!tape->failure.status &&
            (sound_writer_write(tape->writer, stereo, count, &tape->failure) ||
             sound_writer_flush(tape->writer, &tape->failure))) {
            smuck_warn(tape->warnings, "the recording has stopped: %s", tape->failure.message);
        }
        tape->saved += count;
    }
    if (atomic_exchange(&tape->overran, false)) {
        smuck_warn(tape->warnings, "the disk fell behind, and the recording has a gap");
    }
}

static void *keep_saving(void *context)
{
    recorder *tape = context;
    while (!tape->stopping) {
        monotonic_sleep_until(monotonic_time() + nap_seconds);
        save(tape);
    }
    save(tape);
    return NULL;
}

recorder *recorder_open(const char *path, int sample_rate, smuck_sample_format format,
                        const smuck_warnings *warnings, smuck_error *error)
{
    sound_writer *writer = sound_writer_open(path, sample_rate, format, error);
    if (!writer) {
        return NULL;
    }
    recorder *tape = malloc(sizeof *tape);
    if (!tape) {
        sound_writer_discard(writer);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    /* Every page is touched now, so that the audio thread never waits for one. */
    explicit_bzero(tape, sizeof *tape);
    tape->writer = writer;
    tape->warnings = warnings;
    return tape;
}

smuck_status recorder_start(recorder *tape, smuck_error *error)
{
    const smuck_status status = sound_writer_publish(tape->writer, tape->warnings, error);
    if (status) {
        return status;
    }
    tape->started = thread_start(&tape->thread, "recorder", keep_saving, tape);
    return tape->started
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start the recording's thread");
}

smuck_status recorder_close(recorder *tape, smuck_error *error)
{
    smuck_status status = SMUCK_OK;
    if (tape->started) {
        tape->stopping = true;
        pthread_join(tape->thread, NULL);
        status = sound_writer_commit(tape->writer, error);
    } else {
        sound_writer_discard(tape->writer);
    }
    if (tape->failure.status) {
        status = smuck_fail(error, tape->failure.status, "%s; the recording ends there",
                            tape->failure.message);
    }
    free(tape);
    return status;
}
