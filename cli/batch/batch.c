#include "batch.h"

#include "interrupt.h"
#include "plan.h"
#include "progress.h"
#include "report.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <glib.h>

#include <errno.h>
#include <malloc.h>
#include <sched.h>
#include <stdatomic.h>

enum { MAX_JOBS = 256 };

static const double redraw_seconds = 0.1;

const option_group batch_options = {
    "Many files (give files, or folders to look through)",
    (const smuck_option[]){
        {"out-dir", "FOLDER", "where the outputs go, named after their inputs"},
        {"files-from", "FILE", "more inputs, one to a line or NUL-ended; - for standard input"},
        {"parents", NULL, "keep each input's whole path under --out-dir"},
        {"skip-existing", NULL, "pass over inputs whose output is there, to resume"},
        {"jobs", "N", "threads to work on (all processors)", 'j', SMUCK_OPTION_INTEGER, 1,
         MAX_JOBS},
        {0},
    },
};

typedef struct {
    const smuck_options *args;
    const batch_task *task;
    batch_plan plan;
    int threads_each;
    atomic_size_t next;
    atomic_size_t done;
    atomic_size_t skipped;
    atomic_size_t failed;
} batch;

static smuck_status make_folder_for(const char *path, smuck_error *error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    return g_mkdir_with_parents(folder, 0777) == 0
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot make this folder: %s", folder,
                            strerror(errno));
}

static smuck_status run_entry(const batch *self, const plan_entry *entry, smuck_error *error)
{
    const char *input = entry->input;
    const smuck_options own = {.given = self->args->given, .operands = {&input, 1, 1}};
    const batch_job job = {&own, entry->output, self->threads_each};
    smuck_status status = plan_refusal(&self->plan, entry, error);
    status = status ? status : make_folder_for(entry->output, error);
    return status ? status : self->task->run(&job, error);
}

static void *work(void *context)
{
    batch *self = context;
    for (size_t i = 0; !interrupt_signal() && (i = self->next++) < self->plan.count;) {
        const plan_entry *entry = &self->plan.items[i];
        smuck_error error = {0};
        if (entry->verdict == VERDICT_EXISTS || entry->verdict == VERDICT_REPEAT) {
            self->skipped++;
        } else if (!run_entry(self, entry, &error)) {
            self->done++;
        } else if (!interrupt_signal()) {
            const bool is_named = g_str_has_prefix(error.message, entry->input);
            report("%s%s%s", is_named ? "" : entry->input, is_named ? "" : ": ", error.message);
            self->failed++;
        }
    }
    return NULL;
}

static size_t count_finished(const batch *self)
{
    return self->done + self->skipped + self->failed;
}

static bool join_briefly(pthread_t worker)
{
    const struct timespec until = monotonic_timespec(monotonic_time() + redraw_seconds);
    return pthread_clockjoin_np(worker, NULL, CLOCK_MONOTONIC, &until) != ETIMEDOUT;
}

static smuck_status run_workers(batch *self, size_t jobs, smuck_error *error)
{
    const size_t wanted = MIN(jobs, MAX(self->plan.count, 1));
    self->threads_each = (int)(jobs / wanted);
    interrupt_catch();
    pthread_t workers[MAX_JOBS];
    size_t count = 0;
    while (count < wanted && thread_start(&workers[count], "smuck-batch", work, self)) {
        count++;
    }
    progress_bar bar = progress_start();
    for (size_t joined = 0; joined < count; joined += join_briefly(workers[joined])) {
        const size_t finished = count_finished(self);
        char detail[48];
        snprintf(detail, sizeof detail, "%zu of %zu files", finished, self->plan.count);
        progress_show(&bar, (double)finished / (double)self->plan.count, detail);
    }
    progress_clear();
    return count > 0 ? SMUCK_OK : smuck_fail(error, SMUCK_ERROR_SYSTEM, "cannot start a thread");
}

static smuck_status run_many(batch *self, size_t jobs, smuck_error *error)
{
    /* The workers have heaps of their own, and cannot use what planning has freed. */
    malloc_trim(0);
    const double started = monotonic_time();
    const smuck_status status = run_workers(self, jobs, error);
    if (status) {
        return status;
    }
    const size_t left = self->plan.count - count_finished(self);
    char interruption[64] = "";
    if (left > 0) {
        snprintf(interruption, sizeof interruption, "; interrupted with %zu left", left);
    }
    smuck_fail(error, SMUCK_ERROR_INPUT, "%zu %s, %zu skipped, %zu failed in %.1f s%s", self->done,
               self->task->done, self->skipped, self->failed, monotonic_time() - started,
               interruption);
    if (self->failed > 0 || left > 0) {
        return SMUCK_ERROR_INPUT;
    }
    report("%s", error->message);
    return SMUCK_OK;
}

static smuck_status run_alone(const batch *self, int jobs, smuck_error *error)
{
    const plan_entry *entry = &self->plan.items[0];
    if (entry->verdict != VERDICT_RUN) {
        return plan_refusal(&self->plan, entry, error);
    }
    return self->task->run(&(batch_job){self->args, entry->output, jobs, true}, error);
}

int processor_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

smuck_status batch_run(const smuck_options *args, const batch_task *task, smuck_error *error)
{
    batch self = {.args = args, .task = task};
    const int jobs = (int)option_number(args, "jobs", MIN(processor_count(), MAX_JOBS));
    smuck_status status = plan_gather(&self.plan, args, task->extension, error);
    status = status ? status : plan_judge(&self.plan, args, error);
    if (!status) {
        status = option_text(args, "output") ? run_alone(&self, jobs, error)
                                             : run_many(&self, (size_t)jobs, error);
    }
    plan_free(&self.plan);
    return status;
}
