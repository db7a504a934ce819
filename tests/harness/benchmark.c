#include "benchmark.h"

#include "scratch.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *benchmark_input(const char *name)
{
    const char *folder = getenv("SMUCK_BENCH_INPUTS");
    const char *path = scratch_format("%s/%s", folder ? folder : "../shared/bench", name);
    if (access(path, R_OK) != 0) {
        printf("skipped: there is no %s\n", path);
        return NULL;
    }
    return path;
}

static void run_again(const char *const *words, outcome *best)
{
    const outcome next = process_run(words);
    if (next.status != 0) {
        fprintf(stderr, "%s ended with status %d:\n%s", words[0], next.status, next.err);
        exit(EXIT_FAILURE);
    }
    if (!best->out || next.seconds < best->seconds) {
        *best = next;
    }
}

outcome benchmark_run(const char *const *words, int runs)
{
    outcome best = {0};
    for (int i = 0; i < runs; i++) {
        run_again(words, &best);
    }
    return best;
}

void benchmark_race(const char *const *ours, const char *const *peer, int runs, outcome *our_best,
                    outcome *peer_best)
{
    *our_best = *peer_best = (outcome){0};
    for (int i = 0; i < runs; i++) {
        run_again(ours, our_best);
        run_again(peer, peer_best);
    }
}

void benchmark_report(const char *what, double figure, const char *unit, double target)
{
    printf("%-66s %10.4g %-3s", what, figure, unit);
    if (target != NO_TARGET) {
        const bool met = target > 0 ? figure <= target : figure >= -target;
        printf("  %s %g: %s", target > 0 ? "at most" : "at least",
               target == NONE_ALLOWED ? 0 : fabs(target), met ? "met" : "MISSED");
    }
    putchar('\n');
    fflush(stdout);
}
