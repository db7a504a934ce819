/** What the benchmarks share. Each prints rows of one table, and never fails for being slow. */
#ifndef SMUCK_TEST_BENCHMARK_H
#define SMUCK_TEST_BENCHMARK_H

#include "process.h"

/** Passed as `target` for a figure that has none. */
#define NO_TARGET 0.0

/** Passed as `target` for a count that should be 0. */
#define NONE_ALLOWED 1e-300

/** The path of an outside input, in $SMUCK_BENCH_INPUTS. Null, with a row, if it is missing. */
const char *benchmark_input(const char *name);

/** The fastest of `runs` runs of a program. Exits if it fails. */
outcome benchmark_run(const char *const *words, int runs);

/** The fastest runs of two programs, taken in turn so that both meet the same machine. */
void benchmark_race(const char *const *ours, const char *const *peer, int runs, outcome *our_best,
                    outcome *peer_best);

/** Prints a figure, and whether it is at most `target`; or at least `-target`, if negative. */
void benchmark_report(const char *what, double figure, const char *unit, double target);

#endif
