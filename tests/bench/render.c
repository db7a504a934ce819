/* Rendering a quartet of a quarter of an hour, beside the fluidsynth program. */
#include <harness/benchmark.h>
#include <harness/scratch.h>
#include <harness/unpacked.h>

#include <stdlib.h>

#define FONT "/usr/share/sounds/sf2/TimGM6mb.sf2"

int main(void)
{
    const char *score = benchmark_input("grosse-fuge.mid");
    if (!score) {
        return EXIT_SUCCESS;
    }
    unpacked_use();
    const char *out = scratch_path("out.wav");
    outcome one;
    outcome peer;
    benchmark_race(WORDS(SMUCK_PROGRAM, "render", score, "-o", out, "--soundfont", FONT, "-j1"),
                   WORDS("fluidsynth", "-q", "-ni", "-r", "48000", "-F", scratch_path("peer.wav"),
                         FONT, score),
                   3, &one, &peer);
    const outcome two = benchmark_run(
        WORDS(SMUCK_PROGRAM, "render", score, "-o", out, "--soundfont", FONT, "-j2"), 3);
    const outcome sine =
        benchmark_run(WORDS(SMUCK_PROGRAM, "render", score, "-o", out, "-i", "sine"), 5);
    const outcome longer = benchmark_run(
        WORDS(SMUCK_PROGRAM, "render", score, "-o", out, "-i", "sine", "--rate", "0.25"), 1);
    benchmark_report("fluidsynth renders the quartet", peer.seconds, "s", NO_TARGET);
    benchmark_report("the same font on one thread", one.seconds / peer.seconds, "x", 0.9);
    benchmark_report("the same font on two threads", two.seconds / peer.seconds, "x", 0.6);
    benchmark_report("the sine", sine.seconds / peer.seconds, "x", 0.1);
    benchmark_report("memory on the sine", sine.peak_megabytes, "MB", NO_TARGET);
    benchmark_report("memory for four times the audio", longer.peak_megabytes / sine.peak_megabytes,
                     "x", 1.05);
    return EXIT_SUCCESS;
}
