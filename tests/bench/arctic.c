/* How the cost of an Arctic program grows with its length, when one note is active at a time. */
#include <harness/benchmark.h>
#include <harness/scratch.h>

#include <smuck/arctic.h>
#include <support/input_file.h>
#include <support/monotonic.h>

#include <glib.h>

#include <math.h>
#include <stdio.h>

enum { FEW = 10000, MANY = 100000, RUNS = 7 };

static const char definitions[] =
    "out sum amplitude, pitch;\n"
    "Envelope is [ramp ~ 0.2 | (1 - ramp) ~ 0.6 | zero ~ 0.2];\n"
    "Note(in key) causes [amplitude += Envelope; pitch += unit * key; play(key, 0.5)];\n"
    "Notes(in n) causes if n > 0 then [Note(30 + irnd(50)) | Notes(n - 1)];\n";

/** Reads a program, steps through it or makes its score, and prints the time that took. */
static int run_once(const char *job, const char *path, long notes)
{
    const double start = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
    char *text = text_file_read(path, 1 << 30, NULL, NULL, NULL);
    smuck_arctic *program = text ? smuck_arctic_parse(text, path, 0, NULL) : NULL;
    bool worked = program;
    if (worked && strcmp(job, "score") == 0) {
        worked = smuck_arctic_score(program, NULL);
    } else if (worked) {
        smuck_arctic_run *run = smuck_arctic_run_new(program, NULL);
        for (long i = 1; worked && i <= 10 * notes; i++) {
            worked = !smuck_arctic_advance(run, (double)i / 100, NULL) &&
                     smuck_arctic_value(run, 1) >= 30;
        }
    }
    printf("%.9f\n", clock_seconds(CLOCK_THREAD_CPUTIME_ID) - start);
    fflush(stdout);
    _Exit(worked ? EXIT_SUCCESS : EXIT_FAILURE);
}

typedef const char *program_writer(int notes);

static const char *by_repeat(int notes)
{
    return scratch_format("repeat(Note(30 + irnd(50)), %d) ~ 0.1", notes);
}

static const char *by_recursion(int notes)
{
    return scratch_format("Notes(%d) ~ 0.1", notes);
}

static const char *written_out(int notes)
{
    g_autoptr(GString) text = g_string_new("[");
    for (int i = 0; i < notes; i++) {
        g_string_append_printf(text, "%sNote(%d)", i ? " | " : "", 30 + i % 50);
    }
    return scratch_format("%s] ~ 0.1", text->str);
}

typedef struct {
    int notes;
    const char *path;
    double seconds;
    double megabytes;
} trial;

static trial trial_of(program_writer *write, int notes)
{
    const char *text = scratch_format("%s%s", definitions, write(notes));
    return (trial){notes, scratch_write_text(scratch_format("%d.arc", notes), text), INFINITY,
                   INFINITY};
}

static void try_once(trial *each, const char *job)
{
    const outcome run = benchmark_run(
        WORDS("/proc/self/exe", job, each->path, scratch_format("%d", each->notes)), 1);
    each->seconds = fmin(each->seconds, strtod(run.out, NULL));
    each->megabytes = fmin(each->megabytes, run.peak_megabytes);
}

static void report_growth(const char *what, program_writer *write, const char *job, bool is_flat)
{
    trial few = trial_of(write, FEW);
    trial many = trial_of(write, MANY);
    for (int i = 0; i < RUNS; i++) {
        try_once(&few, job);
        try_once(&many, job);
    }
    benchmark_report(scratch_format("Arctic, 100,000 notes %s", what), many.seconds * 1e3, "ms",
                     NO_TARGET);
    benchmark_report("  time over 10,000 notes", many.seconds / few.seconds, "x", 12);
    if (is_flat) {
        benchmark_report("  memory over 10,000 notes", many.megabytes / few.megabytes, "x", 1.1);
    }
}

int main(int argc, char **argv)
{
    if (argc == 4) {
        return run_once(argv[1], argv[2], strtol(argv[3], NULL, 10));
    }
    report_growth("by repeat, ten steps to a note", by_repeat, "steps", true);
    report_growth("by recursion", by_recursion, "steps", true);
    report_growth("written out", written_out, "steps", false);
    report_growth("as a score", by_repeat, "score", false);
    return EXIT_SUCCESS;
}
