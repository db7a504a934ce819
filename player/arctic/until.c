/*
 * `do ... until ... then`. Conditions are looked at on a grid of the run's own, and the moment when
 * one became true is then found by bisection, so it does not depend on the caller's steps.
 */
#include "run.h"

#include <math.h>

enum { MAX_NESTED_WATCHES = 200 };

static const double looks_per_second = 1000;

/** Two sides that cross are equal there if they come this close, and otherwise one has jumped. */
static const double widest_crossing = 1e-6;

term arctic_until(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    inheritance outer = *from;
    const term value = arctic_open_sum(run, what, &outer);
    const int depth = from->terminator ? from->terminator->depth + 1 : 1;
    if (depth > MAX_NESTED_WATCHES) {
        RUN_FAIL(run, what, SMUCK_ERROR_LIMIT, "endless recursion: 200 of these are under way");
    }
    const inheritance bare = {from->start};
    instance *body = arctic_new_instance(run, INSTANCE_SUM, what);
    continuation *stop = arctic_new_continuation(run, &bare);
    continuation *ignored_stop = arctic_new_continuation(run, &bare);
    until_watch *made = arctic_new_watch(run);
    *made = (until_watch){made->object, what, INFINITY, depth, outer, body, stop};
    const expression *condition = what->first->next;
    arctic_promise(condition->next, &outer);
    arctic_add(run, outer.into, body, outer.terminator);

    inheritance inner = {from->start, from->stretch, made, from->frame, stop, body};
    arctic_emit(run, what->first, &inner);
    inner.follower = ignored_stop;
    made->condition = arctic_as_instance(run, arctic_value_of(run, condition, &inner), condition);
    ARCTIC_PUSH(&run->trap, run->watches, made);
    return value;
}

static bool holds(smuck_arctic_run *run, const until_watch *watch, double time)
{
    return time > watch->from.start.seconds + ARCTIC_EPSILON &&
           arctic_evaluate(run, watch->condition, time).value != 0;
}

static bool has_run_out(smuck_arctic_run *run, const until_watch *watch, double time)
{
    return watch->stop->awaited == 0 && time > watch->stop->from.start.seconds + ARCTIC_EPSILON &&
           !arctic_evaluate(run, watch->body, time).remains;
}

static bool has_ended(smuck_arctic_run *run, void *watch, double time)
{
    return holds(run, watch, time) || has_run_out(run, watch, time);
}

/** How far apart the sides of an equation are; NaN outside its interval. */
static double gap(smuck_arctic_run *run, instance *equation, double time)
{
    const reading got = arctic_evaluate(run, equation, time);
    return got.begun && got.remains ? equation->left->last.value - equation->right->last.value
                                    : NAN;
}

static bool has_crossed(smuck_arctic_run *run, void *equation, double time)
{
    return gap(run, equation, run->now + 2 * ARCTIC_EPSILON) * gap(run, equation, time) < 0;
}

/** An equation may hold for an instant between two looks. Moves `*time` back to that. */
static bool find_crossing(smuck_arctic_run *run, instance *condition, double start, double *time)
{
    if (condition->kind != INSTANCE_OPERATION || *time <= start) {
        return false;
    }
    if (condition->operation == OPERATION_EQUAL && has_crossed(run, condition, *time)) {
        double after = *time;
        arctic_bisect(run, has_crossed, condition, &start, &after);
        const bool meets = fabs(gap(run, condition, after)) < widest_crossing;
        *time = meets ? after : *time;
        return meets;
    }
    const bool needs_both = condition->operation == OPERATION_AND;
    instance *const sides[] = {condition->left, condition->right};
    bool found = false;
    for (int i = 0; i < 2 && (needs_both || condition->operation == OPERATION_OR); i++) {
        double at = *time;
        arctic_enter(run, condition->source);
        if (find_crossing(run, sides[i], start, &at) &&
            (!needs_both || arctic_evaluate(run, sides[1 - i], at).value != 0)) {
            *time = at;
            found = true;
        }
        arctic_leave(run);
    }
    return found;
}

/** A condition on inputs alone changes only when one is set, and needs no grid. */
static double next_look(const smuck_arctic_run *run)
{
    ARRAY_EACH (each, run->watches) {
        if (!(*each)->condition->timeless) {
            return (floor((run->now + 100 * ARCTIC_EPSILON) * looks_per_second) + 1) /
                   looks_per_second;
        }
    }
    return run->watches.count > 0 ? 2 * run->now + 1 : INFINITY;
}

/**
 * A jump is seen an epsilon after its time and a crossing at once, so halfway suits both. A round
 * time that is as near is the likelier, and keeps a long chain of terminations from drifting.
 */
static double true_time(double seen)
{
    const double halfway = seen - ARCTIC_EPSILON / 2;
    const double rounded = round(halfway * 1e6) / 1e6;
    return fabs(rounded - halfway) < ARCTIC_EPSILON ? rounded : halfway;
}

until_watch *arctic_scan(smuck_arctic_run *run, double *time, bool *triggered)
{
    until_watch *first = NULL;
    *time = fmin(*time, next_look(run));
    ARRAY_EACH (each, run->watches) {
        double before = run->now;
        double after = *time;
        const double start = fmax(before, (*each)->from.start.seconds);
        bool ends = find_crossing(run, (*each)->condition, start, &after);
        bool by_condition = ends;
        if (has_ended(run, *each, after)) {
            arctic_bisect(run, has_ended, *each, &before, &after);
            by_condition = !has_run_out(run, *each, after);
            ends = true;
        }
        if (ends && (!first || after < *time)) {
            first = *each;
            *time = after;
            *triggered = by_condition;
        }
        run->last_loop = first ? run->last_loop : (*each)->source;
    }
    if (first) {
        *time = fmax(run->now, true_time(*time));
    }
    return first;
}

until_watch *arctic_find_triggered(smuck_arctic_run *run)
{
    const double soon = run->now + 2 * ARCTIC_EPSILON;
    ARRAY_EACH (each, run->watches) {
        if (holds(run, *each, soon) && !has_run_out(run, *each, soon)) {
            return *each;
        }
    }
    return NULL;
}

/** What it has terminated still points to it, so it lets go of all but its time. */
static void retire(smuck_arctic_run *run, until_watch *watch)
{
    arctic_release(run, watch->source->first->next->next, &watch->from);
    *watch = (until_watch){watch->object, watch->source, watch->time, watch->depth,
                           .from.terminator = watch->from.terminator};
}

void arctic_end_watch(smuck_arctic_run *run, until_watch *ending, bool triggered)
{
    /* Where the time is one that is known exactly, the search's rounding is left behind. */
    const long_time known = triggered ? ending->from.start : ending->stop->from.start;
    inheritance after = ending->from;
    after.start =
        fabs(run->now - known.seconds) < 2 * ARCTIC_EPSILON ? known : (long_time){run->now};
    ending->time = after.start.seconds;
    arctic_stop_at(&after, after.start);
    const expression *then = ending->source->first->next->next;
    if (triggered && then) {
        arctic_emit(run, then, &after);
    }
    size_t kept = 0;
    ARRAY_EACH (each, run->watches) {
        if (isfinite(arctic_termination(*each))) {
            retire(run, *each);
        } else {
            run->watches.items[kept++] = *each;
        }
    }
    run->watches.count = kept;
    arctic_drop_terminated(run);
}
