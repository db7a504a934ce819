/* The FM patch: its time beside Csound's, its error, and how many of its voices a live period
 * holds. */
#include <harness/benchmark.h>
#include <harness/scratch.h>
#include <harness/sound.h>

#include <smuck/desk.h>
#include <smuck/orchestra.h>
#include <smuck/pitch.h>
#include <support/array.h>
#include <support/monotonic.h>

#include <math.h>

enum { RATE = 48000, PERIOD = 128, VOICES = 64, LOWEST_PITCH = 36, SECONDS = 60 };

/** The error's power over the signal's, in decibels, for all but the fade at each end. */
static double error_level(recording sound)
{
    enum { FADE = 144, STRIDE = 7 };
    double frequencies[VOICES];
    for (int voice = 0; voice < VOICES; voice++) {
        frequencies[voice] = smuck_pitch_frequency(LOWEST_PITCH + voice);
    }
    double signal = 0;
    double error = 0;
    for (size_t frame = FADE; frame < (size_t)SECONDS * RATE; frame += STRIDE) {
        const double angle = 2 * M_PI * (double)frame / RATE;
        const double shift = M_PI * sin(0.05 * angle) * sin(34 * angle) + M_PI;
        double exact = 0;
        for (int voice = 0; voice < VOICES; voice++) {
            exact += 0.01 * sin(frequencies[voice] * angle + shift);
        }
        signal += exact * exact;
        error += pow((frame < sound.frames ? sound.samples[2 * frame] : 0) - exact, 2);
    }
    return 10 * log10(error / signal);
}

static int compare_seconds(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/** The processor time that 99 periods in 100 stay within. NaN if there are no such kernels. */
static double period_seconds(const char *patch, const char *kernels, int voices)
{
    enum { PERIODS = 300 };
    smuck_engine *engine = smuck_engine_new(RATE, NULL);
    smuck_orchestra *orchestra = smuck_orchestra_new(engine);
    const char *const settings[] = {scratch_format("voices=%d", SMUCK_MOST_VOICES),
                                    scratch_format("kernels=%s", kernels), NULL};
    smuck_desk *desk = NULL;
    for (int voice = 0; voice < voices; voice++) {
        if (voice % SMUCK_MOST_VOICES == 0) {
            desk = smuck_desk_new(engine,
                                  smuck_orchestra_make(orchestra, patch, NULL, settings, NULL));
        }
        smuck_desk_note_on(desk, &(smuck_played_note){LOWEST_PITCH + voice % VOICES, 1});
    }
    recording_render(engine, 0.01);
    double times[PERIODS];
    for (int i = 0; i < PERIODS; i++) {
        float stereo[2 * PERIOD];
        const double start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
        smuck_engine_render(engine, stereo, PERIOD);
        times[i] = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start;
    }
    qsort(times, PERIODS, sizeof *times, compare_seconds);
    const double seconds = smuck_desk_instrument(desk) ? times[PERIODS * 99 / 100] : NAN;
    smuck_engine_free(engine);
    return seconds;
}

/** The most that were seen to fit, to about three in a hundred. */
static int voices_that_fit(const char *patch, const char *kernels)
{
    const double budget = 0.5 * PERIOD / RATE;
    int fits = 0;
    int too_many = VOICES;
    for (; period_seconds(patch, kernels, too_many) <= budget; too_many *= 2) {
        fits = too_many;
    }
    for (int round = 0; fits > 0 && round < 5; round++) {
        const int tried = (fits + too_many) / 2;
        *(period_seconds(patch, kernels, tried) <= budget ? &fits : &too_many) = tried;
    }
    return fits;
}

int main(void)
{
    const char *score = benchmark_input("fm.smk");
    const char *patch = benchmark_input("fm.json");
    const char *orchestra = benchmark_input("fm.csd");
    if (!score || !patch || !orchestra) {
        return EXIT_SUCCESS;
    }
    const char *out = scratch_path("out.wav");
    outcome ours;
    outcome peer;
    benchmark_race(WORDS(SMUCK_PROGRAM, "render", score, "--instrument", patch, "--voices", "64",
                         "--format", "float", "-j", "1", "-o", out),
                   WORDS("csound", "-o", scratch_path("peer.wav"), orchestra), 5, &ours, &peer);
    benchmark_report("Csound renders 64 FM voices for a minute", peer.seconds, "s", NO_TARGET);
    benchmark_report("the same patch on one thread", ours.seconds / peer.seconds, "x", 0.25);
    benchmark_report("  its error, below the exact formula", -error_level(recording_read(out)),
                     "dB", -70);
    static const char *const kernels[] = {"avx512", "avx2", "portable", "reference"};
    for (size_t i = 0; i < COUNT_OF(kernels); i++) {
        const int voices = voices_that_fit(patch, kernels[i]);
        if (voices > 0) {
            benchmark_report(
                scratch_format("FM voices in half a period of 128 frames, %s", kernels[i]), voices,
                "", NO_TARGET);
        }
    }
    return EXIT_SUCCESS;
}
