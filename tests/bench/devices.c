/* Twenty seconds of a quartet, recorded from each sound system and set beside its render. */
#include <harness/benchmark.h>
#include <harness/scratch.h>
#include <harness/sound_server.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define EXCERPT "--rate", "1.5", "--duration", "20"

enum { RATE = 48000, WINDOW = 2048, LAST_SECOND = 19 };

/** The correlation of the left channels, over a window from a frame of each. */
static double likeness(recording a, long at_a, recording b, long at_b)
{
    if (at_b < 0 || (size_t)at_b + WINDOW > b.frames) {
        return 0;
    }
    float both = 0;
    float power_a = 0;
    float power_b = 0;
    for (long i = 0; i < WINDOW; i += 4) {
        const float x = a.samples[2 * (at_a + i)];
        const float y = b.samples[2 * (at_b + i)];
        both += x * y;
        power_a += x * x;
        power_b += y * y;
    }
    return power_a * power_b > 0 ? both / sqrtf(power_a * power_b) : 0;
}

/** Moves `lag` by up to `reach` frames, to where `heard` is most like that frame of `wanted`. */
static double align(recording wanted, long frame, recording heard, long *lag, long reach)
{
    const long guess = *lag;
    double best = -1;
    for (long each = guess - reach; each <= guess + reach; each++) {
        const double found = likeness(wanted, frame, heard, frame + each);
        if (found > best) {
            best = found;
            *lag = each;
        }
    }
    return best;
}

/** A pitch that is two cents out, or a wrong note, leaves the waveforms unlike. */
static void compare(const char *name, recording wanted, recording heard)
{
    long first_lag = 0;
    double worst = align(wanted, RATE, heard, &first_lag, 4L * RATE);
    long lag = first_lag;
    for (long second = 2; second <= LAST_SECOND; second++) {
        if (recording_peak(recording_between(wanted, (double)second, (double)second + 0.04)) >
            0.01) {
            worst = fmin(worst, align(wanted, second * RATE, heard, &lag, RATE / 4));
        }
    }
    benchmark_report(scratch_format("%s: waveform unlike the render's, at worst", name),
                     100 * (1 - worst), "%", 1);
    benchmark_report("  its length is out by", 1000.0 * (double)labs(lag - first_lag) / RATE, "ms",
                     20);
}

int main(void)
{
    const char *score = benchmark_input("grosse-fuge.mxl");
    if (!score) {
        return EXIT_SUCCESS;
    }
    const char *rendered = scratch_path("rendered.wav");
    SMUCK("render", score, EXCERPT, "-o", rendered);
    const recording wanted = recording_read(rendered);
    for (sound_route route = 0; route < ROUTE_COUNT; route++) {
        sound_server_start((sound_setup){route});
        const process playing = process_start(WORDS(SMUCK_PROGRAM, "play", score, EXCERPT));
        const recording heard = sound_server_recording(sound_server_record(22));
        const outcome played = process_wait(playing, 30);
        if (played.status != 0) {
            fputs(played.err, stderr);
            return EXIT_FAILURE;
        }
        compare(sound_route_name(route), wanted, heard);
    }
    return EXIT_SUCCESS;
}
