/* The built-in prototypes, and arithmetic. */
#include "run.h"

#include <support/decimal.h>

#include <math.h>

enum { MAX_NOTES = 1000 * 1000 };

/** SMucKish's mf. */
static const double default_velocity = 0.6;

static instance *make_primitive(smuck_arctic_run *run, instance_kind kind, const expression *source,
                                double start, double end, double number)
{
    instance *made = arctic_new_instance(run, kind, source);
    made->start = start;
    made->end = end;
    made->number = number;
    return made;
}

instance *arctic_as_instance(smuck_arctic_run *run, term value, const expression *source)
{
    return value.kind == TERM_NUMBER
               ? make_primitive(run, INSTANCE_NUMBER, source, 0, 0, value.number)
               : value.function;
}

static term make_operation(smuck_arctic_run *run, const expression *source, operation what,
                           instance *left, instance *right)
{
    instance *made = arctic_new_instance(run, INSTANCE_OPERATION, source);
    made->operation = what;
    made->left = left;
    made->right = right;
    made->timeless = left->timeless && (!right || right->timeless);
    return arctic_function(made);
}

term arctic_confine(smuck_arctic_run *run, term value, const expression *source, double start,
                    double end)
{
    const double level = value.function ? 1 : value.number;
    instance *held = make_primitive(run, INSTANCE_LEVEL, source, start, end, level);
    return value.function ? make_operation(run, source, OPERATION_MULTIPLY, held, value.function)
                          : arctic_function(held);
}

double arctic_take_time(smuck_arctic_run *run, const expression *source, const inheritance *from)
{
    const long_time end = long_time_after(from->start, from->stretch);
    if (end.seconds > ARCTIC_HORIZON) {
        run->endless = source;
    }
    arctic_stop_at(from, end);
    return end.seconds;
}

term arctic_primitive(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const instance_kind kind = what->form == FORM_SIN    ? INSTANCE_SINE
                               : what->form == FORM_RAMP ? INSTANCE_RAMP
                                                         : INSTANCE_LEVEL;
    const double number = what->form == FORM_SIN
                              ? arctic_number_of(run, what->first, from, "a frequency")
                              : what->number;
    const double end = arctic_take_time(run, what, from);
    return arctic_function(make_primitive(run, kind, what, from->start.seconds, end, number));
}

term arctic_operation(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const expression *second = what->first->next;
    const term a = arctic_value_of(run, what->first, from);
    const term b = second ? arctic_value_of(run, second, from) : (term){0};
    if (what->operation == OPERATION_DIVIDE && b.kind == TERM_NUMBER && b.number == 0) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT, "division by zero");
    }
    if (a.function || b.function) {
        instance *left = arctic_as_instance(run, a, what);
        return make_operation(run, what, what->operation, left, arctic_as_instance(run, b, what));
    }
    const double result = arctic_operate(what->operation, a.number, b.number);
    if (isnan(result)) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT, "the result is not a number");
    }
    return (term){TERM_NUMBER, result};
}

static double number_up_to(smuck_arctic_run *run, const expression *what, const inheritance *from,
                           const char *role, int most)
{
    const double number = arctic_number_of(run, what, from, role);
    if (number < -ARCTIC_EPSILON || number > most + ARCTIC_EPSILON) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT, "%s is from 0 to %d, not %s", role, most,
                 decimal_rounded(number, 9).text);
    }
    return fmin(fmax(number, 0), most);
}

term arctic_play(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const expression *second = what->first->next;
    arctic_note note = {what, from->start.seconds, .terminator = from->terminator};
    note.pitch = number_up_to(run, what->first, from, "a pitch", 127);
    note.velocity = second ? number_up_to(run, second, from, "a velocity", 1) : default_velocity;
    note.end = arctic_take_time(run, what, from);
    note.order = run->notes.count;
    if (run->notes.count >= MAX_NOTES) {
        RUN_FAIL(run, run->last_loop, SMUCK_ERROR_LIMIT,
                 "more than a million notes; is this an endless recursion?");
    }
    if (run->purpose == RUN_SCORE) {
        ARCTIC_PUSH(&run->trap, run->notes, note);
    }
    return (term){0};
}

term arctic_irnd(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const double bound =
        floor(arctic_number_of(run, what->first, from, "a bound") + ARCTIC_EPSILON);
    if (bound < 1 || isinf(bound)) {
        RUN_FAIL(run, what->first, SMUCK_ERROR_INPUT, "irnd takes a finite number from 1 up");
    }
    return (term){TERM_NUMBER, floor(random_fraction(&run->generator) * bound)};
}
