/* One output of a run, setting one path. */
#include "drivers.h"

#include "playhead/playhead.h"

#include <math.h>

smuck_arctic_run *driver_start(const driver_context *shared, smuck_arctic *program,
                               run_purpose purpose, uint64_t variation, smuck_error *error)
{
    smuck_arctic_run *run = arctic_run_new(program, purpose, error);
    if (!run) {
        return NULL;
    }
    run->generator.state += variation << 32;
    ARRAY_EACH (input, shared->inputs) {
        smuck_arctic_set(run, input->name, input->value, NULL); /* It may not have them all. */
    }
    return run;
}

static const char *last_name(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? dot + 1 : path;
}

static smuck_status choose_output(const smuck_arctic *program, const char *path, size_t *output,
                                  smuck_error *error)
{
    for (const char *end = path; *end; end += strcspn(end, ".")) {
        end += *end == '.';
        for (*output = 0; *output < program->outputs.count; ++*output) {
            if (program->outputs.count == 1 ||
                strcmp(smuck_arctic_output(program, *output), end) == 0) {
                return SMUCK_OK;
            }
        }
    }
    if (program->outputs.count == 0) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: there is no function here", program->name);
    }
    return smuck_fail(error, SMUCK_ERROR_INPUT,
                      "%s: there are several 'out' functions, and none is called '%s'",
                      program->name, last_name(path));
}

/** MIDI has whole numbers only, and a port should not be sent each of them many times. */
static bool takes_whole_numbers(const char *path)
{
    const char *name = last_name(path);
    return strcmp(name, "bend") == 0 || strcmp(name, "pressure") == 0 ||
           strcmp(name, "program") == 0 ||
           (strncmp(name, "cc", 2) == 0 && name[2] >= '0' && name[2] <= '9');
}

static bool is_rate(const curve *self)
{
    return self->shared->target.head && strcmp(self->path, "rate") == 0;
}

/** Runs a copy up to `time`, as the inputs may yet be set before the curve itself begins. */
static smuck_status try_start(const curve *self, double time, arctic_output *output,
                              smuck_error *error)
{
    smuck_arctic_run *trial = driver_start(self->shared, self->source.program, RUN_CURVE, 0, error);
    const smuck_status status =
        trial ? smuck_arctic_advance(trial, time, error) : SMUCK_ERROR_MEMORY;
    if (!status) {
        *output = trial->outputs.items[self->output];
    }
    smuck_arctic_run_free(trial);
    return status;
}

static smuck_status check_start(const curve *self, smuck_error *error)
{
    arctic_output first = {0};
    const smuck_status status = try_start(self, 0, &first, error);
    if (status || first.now.remains) {
        return status;
    }
    const smuck_arctic *program = self->source.program;
    const declaration *output = program->outputs.items[self->output];
    return ARCTIC_FAIL(program, output->place, error, SMUCK_ERROR_INPUT,
                       "nothing gives the curve a value after time 0");
}

smuck_status curve_open(curve *made, const driver_context *shared, const char *path,
                        driver_source source, const curve *before, smuck_error *error)
{
    *made = (curve){shared, source, .sent = NAN, .is_whole = takes_whole_numbers(path)};
    arctic_retain(source.program);
    double present = 0;
    const automation_target target = shared->target;
    smuck_status status = target.head ? target.get_in_head(target.head, path, &present, error)
                                      : target.get_in_desk(target.desk, path, &present, error);
    status = status ? status : choose_output(source.program, path, &made->output, error);
    if (!status) {
        made->path = strdup(path);
        made->run = driver_start(shared, source.program, RUN_CURVE, 0, error);
        status = made->path && made->run ? check_start(made, error)
                                         : smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    if (status) {
        curve_close(made);
    } else if (before && is_rate(before)) {
        made->sent = before->sent;
        made->base_rate = before->base_rate;
    }
    return status;
}

static void end_run(curve *self)
{
    smuck_arctic_run_free(self->run);
    self->run = NULL;
}

void curve_stop(curve *self)
{
    end_run(self);
    self->is_off = true;
}

void curve_rewind(curve *self, double time)
{
    end_run(self);
    if (!self->is_off) {
        self->run = driver_start(self->shared, self->source.program, RUN_CURVE, 0, NULL);
        self->began = time;
        self->sent = is_rate(self) ? self->sent : NAN;
    }
}

void curve_close(curve *self)
{
    curve_stop(self);
    smuck_arctic_free(self->source.program);
    free(self->path);
}

static void fail(curve *self, const smuck_error *error)
{
    smuck_warn(&self->source.failures, "%s\nthe curve for %s has stopped", error->message,
               self->path);
    curve_stop(self);
}

static smuck_status send(curve *self, double value, smuck_error *error)
{
    smuck_playhead *head = self->shared->target.head;
    if (is_rate(self)) {
        self->base_rate = head->rate == self->sent ? self->base_rate : head->rate;
        self->sent = fmin(fmax(self->base_rate * value, -SMUCK_MOST_RATE), SMUCK_MOST_RATE);
        smuck_playhead_set_rate(head, self->sent);
        return SMUCK_OK;
    }
    value = self->is_whole ? round(value) : value;
    if (value == self->sent) {
        return SMUCK_OK;
    }
    self->sent = value;
    const automation_target *target = &self->shared->target;
    return head ? target->set_in_head(head, self->path, value, error)
                : target->set_in_desk(target->desk, self->path, value, error);
}

void curve_step(curve *self, double time)
{
    if (!self->run) {
        return;
    }
    smuck_error error;
    const arctic_output *output = &self->run->outputs.items[self->output];
    if (smuck_arctic_advance(self->run, time - self->began, &error) ||
        (output->has_value && send(self, output->held, &error))) {
        fail(self, &error);
    } else if (self->run && !output->now.remains) { /* Setting an input may have ended it. */
        end_run(self);
    }
}

void curve_preset_rate(curve *self, double time)
{
    arctic_output first = {0};
    if (self->run && is_rate(self) && !try_start(self, time - self->began, &first, NULL) &&
        first.has_value) {
        send(self, first.held, NULL);
    }
}

void curve_set_input(curve *self, const char *name, double value)
{
    smuck_error error;
    if (self->run && arctic_find_input(self->source.program, name) &&
        smuck_arctic_set(self->run, name, value, &error)) {
        fail(self, &error);
    }
}
