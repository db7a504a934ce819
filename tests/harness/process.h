/** Running programs, smuck above all, as a user would. */
#ifndef SMUCK_TEST_PROCESS_H
#define SMUCK_TEST_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

/** A list of words that ends with null. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/** Runs the program under test to its end. */
#define SMUCK(...) process_run(WORDS(SMUCK_PROGRAM, __VA_ARGS__))

/** A running program. Its output goes to the two files. It is killed if the test dies. */
typedef struct {
    pid_t id;
    const char *out_path;
    const char *err_path;
    double started;
} process;

/** How a program ended. The strings last until the test program exits. */
typedef struct {
    int status; /**< Its exit status, or 128 plus the signal that ended it. */
    const char *out;
    const char *err;
    double seconds;
    double cpu_seconds;
    double peak_megabytes;
} outcome;

/** Starts `words[0]`, found on PATH, with nothing on its standard input. */
process process_start(const char *const *words);

/** Waits for the program, and kills it if it has not ended after `patience` seconds. */
outcome process_wait(process running, double patience);

/** Sends `signal_number`, and waits. */
outcome process_stop(process running, int signal_number);

outcome process_run(const char *const *words);

/** Runs a line with `sh`, in which `smuck` is the program under test. */
outcome process_shell(const char *line);

/** Waits until the file at `path` holds `text`. False after `patience` seconds. */
bool wait_for_text(const char *path, const char *text, double patience);

double monotonic_seconds(void);
void sleep_seconds(double seconds);

#endif
