#include "recorder.h"

#include "file/sound_writer.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/** Ten seconds or so, for a disk that stalls. */
enum { TAPE_FRAMES = 1 << 19 };

static const double nap_seconds = 0.05;

struct recorder {
    sound_writer *writer;
    const smuck_warnings *warnings;
    smuck_error failure;
    pthread_t thread;
    atomic_bool dismissed;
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

static void save(recorder *tape)
{
    while (tape->saved < tape->taken) {
        const size_t count = stretch(tape->saved, tape->taken - tape->saved);
        float *stereo = tape->frames[tape->saved % TAPE_FRAMES];
        if (!tape->failure.status &&
            sound_writer_write(tape->writer, stereo, count, &tape->failure)) {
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
    while (!tape->dismissed) {
        monotonic_sleep_until(monotonic_time() + nap_seconds);
        save(tape);
    }
    save(tape);
    return NULL;
}

recorder *recorder_start(const char *path, int sample_rate, smuck_sample_format format,
                         const smuck_warnings *warnings, smuck_error *error)
{
    sound_writer *writer = sound_writer_open(path, sample_rate, format, error);
    if (!writer) {
        return NULL;
    }
    recorder *tape = malloc(sizeof *tape);
    if (tape) {
        /* Every page is touched now, so that the audio thread never waits for one. */
        explicit_bzero(tape, sizeof *tape);
        tape->writer = writer;
        tape->warnings = warnings;
    }
    if (!tape || !thread_start(&tape->thread, "recorder", keep_saving, tape)) {
        sound_writer_discard(writer);
        free(tape);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    return tape;
}

smuck_status recorder_stop(recorder *tape, bool keep, smuck_error *error)
{
    tape->dismissed = true;
    pthread_join(tape->thread, NULL);
    smuck_status status = tape->failure.status;
    if (keep && (!status || status == SMUCK_ERROR_LIMIT)) {
        status = sound_writer_commit(tape->writer, error);
    } else {
        sound_writer_discard(tape->writer);
        smuck_fail(error, status, "%s", tape->failure.message);
    }
    free(tape);
    return status;
}
