/* Moving a run through time. */
#include "run.h"

#include <math.h>

enum {
    MAX_DEPTH = 4000,
    MAX_EVENTS_AT_ONCE = 200 * 1000,
    /** How many terms one call may instantiate or evaluate: for seconds, or for milliseconds. */
    MAX_EFFORT = 60 * 1000 * 1000,
    MAX_LIVE_EFFORT = 200 * 1000,
};

static _Noreturn void fail_endless(smuck_arctic_run *run, const expression *at)
{
    const expression *loop = run->last_loop;
    if (loop->form == FORM_CALL) {
        RUN_FAIL(run, loop, SMUCK_ERROR_LIMIT, "endless recursion in '%s', or too much of it",
                 loop->name);
    }
    if (run->depth >= MAX_DEPTH) {
        RUN_FAIL(run, at, SMUCK_ERROR_LIMIT, "this depends on too long a chain of others");
    }
    RUN_FAIL(run, loop, SMUCK_ERROR_LIMIT, "this is endless, or too much work");
}

void arctic_enter(smuck_arctic_run *run, const expression *at)
{
    if (run->depth >= MAX_DEPTH || --run->effort_left < 0) {
        fail_endless(run, at);
    }
    run->depth++;
}

static bool is_live(const smuck_arctic_run *run)
{
    return run->purpose == RUN_CURVE || run->purpose == RUN_SHAPE;
}

/** Renews the limit on work, once the trap is set. A run that has failed fails again. */
static void begin_call(smuck_arctic_run *run)
{
    if (run->trap.error.status) {
        longjmp(run->trap.jump, 1);
    }
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    run->effort_left = MAX_LIVE_EFFORT / 10; /* A few bytes can ask for the limit. */
#else
    run->effort_left = is_live(run) ? MAX_LIVE_EFFORT : MAX_EFFORT;
#endif
}

static smuck_status outcome(const smuck_arctic_run *run, smuck_error *error)
{
    const smuck_error *own = &run->trap.error;
    return own->status ? smuck_fail(error, own->status, "%s", own->message) : SMUCK_OK;
}

static bool is_past(smuck_arctic_run *run, void *function, double time)
{
    return !arctic_evaluate(run, function, time).remains;
}

static void hold(arctic_output *output, reading got)
{
    if (got.begun && got.remains) {
        output->has_value = true;
        output->held = got.value;
    }
}

/** A fade must end at 0 wherever the steps fall, so an output is read at its very end. */
static void hold_outputs(smuck_arctic_run *run, double time)
{
    ARRAY_EACH (output, run->outputs) {
        double before = run->now;
        double after = time;
        reading got = arctic_evaluate(run, output->function, time);
        if (!got.remains && output->now.remains) {
            arctic_bisect(run, is_past, output->function, &before, &after);
            got = arctic_evaluate(run, output->function, before);
            output->now.remains = false;
        }
        hold(output, got);
    }
}

/** After a continuation or the end of a watch. */
static void finish_event(smuck_arctic_run *run)
{
    const bool has_moved = run->now > run->last_event + 2 * ARCTIC_EPSILON;
    run->events_at_once = has_moved ? 1 : run->events_at_once + 1;
    run->last_event = run->now;
    if (run->events_at_once > MAX_EVENTS_AT_ONCE) {
        fail_endless(run, run->last_loop);
    }
    arctic_collect(run);
}

static void run_what_is_due(smuck_arctic_run *run)
{
    while (arctic_next_due(run) <= run->now) {
        arctic_run_next(run);
        finish_event(run);
    }
}

static void launch(smuck_arctic_run *run, const expression *what, frame *names, double stretch)
{
    arctic_emit(run, what,
                &(inheritance){{run->now}, stretch, NULL, names, run->stop, run->discarded});
    ARRAY_EACH (output, run->outputs) {
        output->now.remains = true;
    }
}

static void move_to(smuck_arctic_run *run, double time)
{
    if (!run->has_begun) {
        run->has_begun = true;
        launch(run, run->program->root, run->globals, 1);
    }
    for (run_what_is_due(run); run->now < time; run_what_is_due(run)) {
        bool triggered = false;
        double next = fmin(time, arctic_next_due(run));
        until_watch *ending = arctic_scan(run, &next, &triggered);
        if (next > ARCTIC_HORIZON) {
            break;
        }
        if (is_live(run)) {
            hold_outputs(run, next);
        }
        run->now = next;
        if (ending) {
            arctic_end_watch(run, ending, triggered);
            finish_event(run);
        }
    }
}

static void read_outputs(smuck_arctic_run *run)
{
    ARRAY_EACH (output, run->outputs) {
        output->now = arctic_settle(run, output->function);
        hold(output, output->now);
    }
}

static smuck_status open_globals(smuck_arctic_run *run, smuck_error *error)
{
    if (setjmp(run->trap.jump) == 0) {
        run->globals = arctic_open_frame(run, run->program->root, NULL);
        run->discarded = arctic_new_instance(run, INSTANCE_SUM, run->program->root);
        run->stop = arctic_new_continuation(run, &(inheritance){0});
        ARRAY_EACH (each, run->program->outputs) {
            instance *function = arctic_slot(run->globals, *each)->sum;
            ARCTIC_PUSH(&run->trap, run->outputs, (arctic_output){function, .sent = NAN});
        }
    }
    return outcome(run, error);
}

smuck_arctic_run *arctic_run_new(smuck_arctic *program, run_purpose purpose, smuck_error *error)
{
    smuck_arctic_run *run = malloc(sizeof *run);
    if (!run) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    *run = (smuck_arctic_run){arctic_retain(program),
                              purpose,
                              {program},
                              .generator = {program->seed},
                              .last_loop = program->root};
    if (open_globals(run, error)) {
        smuck_arctic_run_free(run);
        return NULL;
    }
    return run;
}

smuck_status arctic_call(smuck_arctic_run *run, const declaration *prototype, double stretch,
                         const double *numbers, smuck_error *error)
{
    if (setjmp(run->trap.jump) == 0) {
        begin_call(run);
        frame *names = arctic_new_frame(run, prototype->parameters, run->globals);
        for (size_t i = 0; i < prototype->parameters->declared.count; i++) {
            names->slots[i].term = (term){TERM_NUMBER, numbers[i]};
        }
        launch(run, prototype->body, names, stretch);
    }
    return outcome(run, error);
}

smuck_arctic_run *smuck_arctic_run_new(smuck_arctic *program, smuck_error *error)
{
    return arctic_run_new(program, RUN_PLAIN, error);
}

void smuck_arctic_run_free(smuck_arctic_run *run)
{
    if (run) {
        arctic_sweep(run);
        ARRAY_FREE(run->begun);
        ARRAY_FREE(run->outputs);
        ARRAY_FREE(run->agenda);
        ARRAY_FREE(run->watches);
        ARRAY_FREE(run->notes);
        smuck_arctic_free(run->program);
        free(run);
    }
}

smuck_status smuck_arctic_advance(smuck_arctic_run *run, double time, smuck_error *error)
{
    if (!(time <= ARCTIC_HORIZON)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a time is at most a billion seconds");
    }
    if (setjmp(run->trap.jump) == 0) {
        begin_call(run);
        move_to(run, time);
        read_outputs(run);
    }
    return outcome(run, error);
}

smuck_status smuck_arctic_finish(smuck_arctic_run *run, double *end, smuck_error *error)
{
    if (setjmp(run->trap.jump) != 0) {
        return outcome(run, error);
    }
    begin_call(run);
    move_to(run, INFINITY);
    *end = run->stop->from.start.seconds;
    if (run->stop->awaited > 0 || *end > ARCTIC_HORIZON) {
        const expression *at = run->watches.count > 0 ? run->watches.items[0]->source
                               : run->endless         ? run->endless
                                                      : run->last_loop;
        RUN_FAIL(run, at, SMUCK_ERROR_LIMIT, "this never ends");
    }
    move_to(run, *end);
    read_outputs(run);
    return SMUCK_OK;
}

double smuck_arctic_value(const smuck_arctic_run *run, size_t output)
{
    return output < run->outputs.count ? run->outputs.items[output].now.value : 0;
}

bool arctic_is_over(const smuck_arctic_run *run)
{
    ARRAY_EACH (output, run->outputs) {
        if (output->now.remains) {
            return false;
        }
    }
    return true;
}

smuck_status smuck_arctic_set(smuck_arctic_run *run, const char *input, double value,
                              smuck_error *error)
{
    const declaration *declared = arctic_find_input(run->program, input);
    if (!declared) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s declares no 'in %s'", run->program->name,
                          input);
    }
    if (!isfinite(value)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' takes a finite number", input);
    }
    if (setjmp(run->trap.jump) != 0) {
        return outcome(run, error);
    }
    begin_call(run);
    instance *function = arctic_slot(run->globals, declared)->term.function;
    const input_change change = {run->now, value};
    if (run->program->keeps_past) {
        ARCTIC_PUSH(&run->trap, function->changes, change);
    } else {
        ARRAY_LAST(function->changes) = change;
    }
    /* A key may be down for less than a step, so conditions are looked at now. */
    for (until_watch *ending = NULL; (ending = arctic_find_triggered(run));) {
        arctic_end_watch(run, ending, true);
        finish_event(run);
        run_what_is_due(run);
    }
    return SMUCK_OK;
}
