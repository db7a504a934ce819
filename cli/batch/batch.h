/** Commands that make a file of each input: one with -o, or many into a folder. */
#ifndef SMUCK_BATCH_H
#define SMUCK_BATCH_H

#include <session/options.h>

typedef struct {
    const smuck_options *args; /**< The command's, with this job's input as the operand. */
    const char *output;
    int threads; /**< Its share of those that -j allows. */
    bool alone;  /**< There is no batch, so the job may show progress of its own. */
} batch_job;

typedef struct {
    const char *done;      /**< For the summary, such as "converted". */
    const char *extension; /**< Of the outputs in a folder; null keeps that of each input. */

    /** Called on several threads at once. */
    smuck_status (*run)(const batch_job *job, smuck_error *error);
} batch_task;

/** The command declares `output` itself, and `in-place` if it can do that. */
extern const option_group batch_options;

/** How many threads can run at once. */
int processor_count(void);

/** Runs `task` for each input that `args` name. A job that fails is reported; the rest go on. */
smuck_status batch_run(const smuck_options *args, const batch_task *task, smuck_error *error);

#endif
