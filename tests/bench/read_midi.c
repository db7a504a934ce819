/* MIDI import beside libsmf's own load, and how it grows with the file. */
#include <harness/benchmark.h>
#include <harness/scratch.h>

#include <score/sink.h>
#include <smuck/file.h>
#include <support/input_file.h>
#include <support/monotonic.h>

#include <smf.h>

#include <math.h>
#include <stdio.h>

/** Loads a file once, in a process of its own as a user's program would, and prints the time. */
static int load_once(const char *who, const char *path)
{
    byte_buffer file = {0};
    if (input_file_read(path, 1 << 30, &file, NULL)) {
        return EXIT_FAILURE;
    }
    const double start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
    const bool loaded = strcmp(who, "libsmf") == 0
                            ? smf_load_from_memory(file.bytes, (int)file.size) != NULL
                            : smuck_score_decode(file.bytes, file.size, path, NULL, NULL) != NULL;
    printf("%.9f\n", clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start);
    fflush(stdout);
    _Exit(loaded ? EXIT_SUCCESS : EXIT_FAILURE);
}

typedef struct {
    double seconds;
    double megabytes;
} cost;

static cost least_cost(const char *who, const char *path)
{
    cost least = {INFINITY, INFINITY};
    for (int i = 0; i < 9; i++) {
        const outcome run = benchmark_run(WORDS("/proc/self/exe", who, path), 1);
        least.seconds = fmin(least.seconds, strtod(run.out, NULL));
        least.megabytes = fmin(least.megabytes, run.peak_megabytes);
    }
    return least;
}

/** A file of `count` sixteenth notes, each with a tempo of its own if `with_tempi`. */
static const char *make_file(size_t count, bool with_tempi)
{
    score_sink file = {0};
    sink_bytes(&file, "MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0", 22);
    for (size_t i = 0; i < count; i++) {
        const uint8_t key = (uint8_t)(40 + i * 7 % 48);
        sink_bytes(&file, (const uint8_t[]){0, 0xFF, 0x51, 3, 7, (uint8_t)i, 0},
                   with_tempi ? 7 : 0);
        sink_bytes(&file, (const uint8_t[]){0, 0x90, key, 80, 24, key, 0}, 7);
    }
    sink_bytes(&file, "\0\xFF\x2F", 4);
    for (size_t i = 0; i < 4; i++) {
        file.bytes.items[21 - i] = (uint8_t)((file.bytes.count - 22) >> 8 * i);
    }
    const char *path = scratch_write(scratch_format("%zu-%d.mid", count, with_tempi),
                                     file.bytes.items, file.bytes.count);
    sink_free(&file);
    return path;
}

static void report_growth(const char *what, bool with_tempi)
{
    const char *path = make_file(100000, with_tempi);
    const cost empty = least_cost("smuck", make_file(1, with_tempi));
    const cost small = least_cost("smuck", make_file(10000, with_tempi));
    const cost large = least_cost("smuck", path);
    benchmark_report(scratch_format("MIDI import, 100,000 %s", what), large.seconds * 1e3, "ms",
                     NO_TARGET);
    benchmark_report("  over libsmf's own load", large.seconds / least_cost("libsmf", path).seconds,
                     "x", 2);
    benchmark_report("  time over a tenth of the size", large.seconds / small.seconds, "x", 13);
    benchmark_report("  memory over a tenth of the size, less that of one note",
                     (large.megabytes - empty.megabytes) / (small.megabytes - empty.megabytes), "x",
                     13);
}

int main(int argc, char **argv)
{
    if (argc == 3) {
        return load_once(argv[1], argv[2]);
    }
    const char *quartet = benchmark_input("grosse-fuge.mid");
    if (quartet) {
        const cost ours = least_cost("smuck", quartet);
        benchmark_report("MIDI import, grosse-fuge.mid", ours.seconds * 1e3, "ms", NO_TARGET);
        benchmark_report("  over libsmf's own load",
                         ours.seconds / least_cost("libsmf", quartet).seconds, "x", 2);
    }
    report_growth("notes", false);
    report_growth("notes and as many tempo changes", true);
    return EXIT_SUCCESS;
}
