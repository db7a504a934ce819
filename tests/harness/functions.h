/** Running Arctic programs, and checking their functions. A failure fails the test. */
#ifndef SMUCK_TEST_FUNCTIONS_H
#define SMUCK_TEST_FUNCTIONS_H

#include <smuck/arctic.h>

/** What a function should be at a time. */
typedef double formula(double time);

/** Messages call it "test.arc". */
smuck_arctic *program_of(const char *text);
smuck_arctic_run *run_of(const char *text);

/** Moves a run on, and gives its first output. */
double run_value(smuck_arctic_run *run, double time);

/** The same for a new run. */
double value_at(const char *text, double time);

double end_of(const char *text);

/** Checks an output every 2.5 ms from 0 to `end`, and at that end again in a single step. */
void assert_function(const char *text, size_t output, formula *expected, double end);

/** Whether a time is in an interval that is open on the left and closed on the right. */
bool is_within(double time, double start, double end);

#endif
