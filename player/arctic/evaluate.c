/*
 * The values of instances. A function asks for those that it is made of, which gives the order of
 * evaluation, and one that is shared is worked out once.
 */
#include "run.h"

#include <math.h>

/** Numbers that differ by this share of their size are equal. */
static const double tolerance = 1e-12;

static const double bisection_precision = 1e-12;

static reading evaluate(smuck_arctic_run *run, instance *function, double time);

static int compare(double a, double b)
{
    return a == b || fabs(a - b) <= tolerance * fmax(1, fmin(fabs(a), fabs(b))) ? 0
           : a < b                                                              ? -1
                                                                                : 1;
}

double arctic_operate(operation what, double a, double b)
{
    switch (what) {
    case OPERATION_ADD:
        return a + b;
    case OPERATION_SUBTRACT:
        return a - b;
    case OPERATION_MULTIPLY:
        return a * b;
    case OPERATION_DIVIDE:
        return b == 0 ? NAN : a / b;
    case OPERATION_POWER:
        return pow(a, b);
    case OPERATION_MIN:
        return fmin(a, b);
    case OPERATION_MAX:
        return fmax(a, b);
    case OPERATION_EQUAL:
        return compare(a, b) == 0;
    case OPERATION_UNEQUAL:
        return compare(a, b) != 0;
    case OPERATION_LESS:
        return compare(a, b) < 0;
    case OPERATION_AT_MOST:
        return compare(a, b) <= 0;
    case OPERATION_GREATER:
        return compare(a, b) > 0;
    case OPERATION_AT_LEAST:
        return compare(a, b) >= 0;
    case OPERATION_AND:
        return a != 0 && b != 0;
    case OPERATION_OR:
        return a != 0 || b != 0;
    case OPERATION_NOT:
        return a == 0;
    case OPERATION_NEGATE:
        return -a;
    case OPERATION_ABS:
        return fabs(a);
    }
    return NAN;
}

double arctic_termination(const until_watch *terminator)
{
    double time = INFINITY;
    for (; terminator; terminator = terminator->from.terminator) {
        time = terminator->time < time ? terminator->time : time;
    }
    return time;
}

static reading evaluate_primitive(const instance *function, double time)
{
    reading got = {0, time > function->start + ARCTIC_EPSILON,
                   time <= function->end + ARCTIC_EPSILON};
    if (got.begun && got.remains) {
        const double elapsed = (time < function->end ? time : function->end) - function->start;
        got.value = function->kind == INSTANCE_LEVEL ? function->number
                    : function->kind == INSTANCE_RAMP
                        ? elapsed / (function->end - function->start)
                        : sin(2 * M_PI * fmod(function->number * elapsed, 1));
    }
    return got;
}

static reading evaluate_input(smuck_arctic_run *run, const instance *input, double time)
{
    size_t index = input->changes.count - 1;
    while (index > 0 && input->changes.items[index].time > time + ARCTIC_EPSILON) {
        index--;
    }
    run->met_unknown = true;
    return (reading){input->changes.items[index].value, true, true};
}

/** A product is 0 unless both sides are there. Other results span both, and any gap between. */
static reading evaluate_operation(smuck_arctic_run *run, const instance *function, double time)
{
    const instance *right = function->right;
    const reading a = evaluate(run, function->left, time);
    const reading b = right ? evaluate(run, function->right, time) : a;
    const bool overlaps = function->left->timeless || (right && right->timeless) ||
                          function->operation == OPERATION_MULTIPLY ||
                          function->operation == OPERATION_DIVIDE;
    reading got = {0, overlaps ? a.begun && b.begun : a.begun || b.begun,
                   overlaps ? a.remains && b.remains : a.remains || b.remains};
    if (got.begun && got.remains) {
        got.value = arctic_operate(function->operation, a.value, b.value);
    }
    return got;
}

static reading accumulate(smuck_arctic_run *run, reading *total, addend each, double time)
{
    reading got = evaluate(run, each.function, time);
    if (each.terminator) {
        const double end = arctic_termination(each.terminator);
        run->met_unknown |= isinf(end);
        got = time > end + ARCTIC_EPSILON ? (reading){0, got.begun, false} : got;
    }
    total->value += got.value;
    total->begun |= got.begun;
    total->remains |= got.remains;
    return got;
}

static reading evaluate_sum(smuck_arctic_run *run, instance *sum, double time)
{
    const bool looks_back = run->program->keeps_past && time < sum->pruned_at;
    reading total = {0, sum->has_begun && !looks_back, sum->promised > 0};
    run->met_unknown |= sum->promised > 0;
    for (size_t i = 0; looks_back && i < sum->past.count; i++) {
        accumulate(run, &total, sum->past.items[i], time);
    }
    size_t kept = 0;
    ARRAY_EACH (each, sum->addends) {
        const reading got = accumulate(run, &total, *each, time);
        if (got.remains || !run->may_prune) {
            sum->addends.items[kept++] = *each;
            continue;
        }
        sum->has_begun |= got.begun;
        sum->pruned_at = time;
        if (run->program->keeps_past) {
            ARCTIC_PUSH(&run->trap, sum->past, *each);
        }
    }
    sum->addends.count = kept;
    return total;
}

static reading evaluate_read(smuck_arctic_run *run, const instance *read, double time)
{
    const expression *outer = run->last_read;
    run->last_read = read->source;
    const reading got = evaluate(run, read->left, time);
    run->last_read = outer;
    return got;
}

static reading evaluate_afresh(smuck_arctic_run *run, instance *function, double time)
{
    switch (function->kind) {
    case INSTANCE_NUMBER:
        return (reading){function->number, true, true};
    case INSTANCE_INPUT:
        return evaluate_input(run, function, time);
    case INSTANCE_OPERATION:
        return evaluate_operation(run, function, time);
    case INSTANCE_READ:
        return evaluate_read(run, function, time);
    case INSTANCE_SUM:
        return evaluate_sum(run, function, time);
    default:
        return evaluate_primitive(function, time);
    }
}

static reading evaluate(smuck_arctic_run *run, instance *function, double time)
{
    if (function->entered) {
        const expression *at = run->last_read ? run->last_read : function->source;
        RUN_FAIL(run, at, SMUCK_ERROR_INPUT, "a cycle: '%s' depends on itself",
                 at->name ? at->name : "this");
    }
    if (function->evaluation != run->evaluation) {
        arctic_enter(run, function->source);
        function->entered = true;
        function->last = evaluate_afresh(run, function, time);
        function->last.value = isfinite(function->last.value) ? function->last.value : 0;
        function->evaluation = run->evaluation;
        function->entered = false;
        arctic_leave(run);
    }
    return function->last;
}

reading arctic_evaluate(smuck_arctic_run *run, instance *function, double time)
{
    run->evaluation++;
    run->may_prune = false;
    return evaluate(run, function, time);
}

reading arctic_settle(smuck_arctic_run *run, instance *function)
{
    run->evaluation++;
    run->may_prune = true;
    return evaluate(run, function, run->now);
}

void arctic_prune(smuck_arctic_run *run, instance *sum)
{
    evaluate(run, sum, run->now);
}

void arctic_add(smuck_arctic_run *run, instance *sum, instance *function, until_watch *terminator)
{
    if (sum == run->discarded) {
        return;
    }
    if (run->has_read) {
        sum->entered = true; /* Evaluation visits all that `function` is made of. */
        arctic_evaluate(run, function, run->now);
        sum->entered = false;
    }
    ARCTIC_PUSH(&run->trap, sum->addends, (addend){function, terminator});
}

void arctic_bisect(smuck_arctic_run *run, time_test *test, void *subject, double *before,
                   double *after)
{
    while (*after - *before > bisection_precision) {
        const double middle = (*before + *after) / 2;
        if (middle <= *before || middle >= *after) {
            break;
        }
        *(test(run, subject, middle) ? after : before) = middle;
    }
}
