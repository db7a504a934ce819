/* Applies a prototype to a start, a duration factor and a termination. */
#include "run.h"

#include <support/decimal.h>

#include <math.h>

static term give_number(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    (void)run;
    return (term){TERM_NUMBER, what->form == FORM_TIME  ? from->start.seconds
                               : what->form == FORM_DUR ? from->stretch
                                                        : what->number};
}

static term stretch(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const double factor = arctic_number_of(run, what->first->next, from, "a stretch");
    if (factor < -ARCTIC_EPSILON) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT, "a stretch cannot be negative, and this is %s",
                 decimal_rounded(factor, 9).text);
    }
    inheritance inner = *from;
    inner.stretch = factor > 0 && from->stretch > 0 ? from->stretch * factor : 0;
    return arctic_sustain(run, arctic_instantiate(run, what->first, &inner), what, &inner);
}

static term choose(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const expression *chosen = what->first->next;
    if (arctic_number_of(run, what->first, from, "the condition of an 'if'") == 0) {
        chosen = chosen->next;
    }
    inheritance empty = *from;
    return chosen ? arctic_instantiate(run, chosen, from) : arctic_open_sum(run, what, &empty);
}

static term call(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const declaration *prototype = what->named;
    inheritance inner = *from;
    while (inner.frame->scope != prototype->scope) {
        inner.frame = inner.frame->outer;
    }
    if (what->count > 0) {
        inner.frame = arctic_new_frame(run, prototype->parameters, inner.frame);
    }
    for (const expression *each = what->first; each; each = each->next) {
        inner.frame->slots[each->index].term = arctic_value_of(run, each, from);
    }
    run->last_loop = what;
    if (prototype->has_value) {
        return arctic_instantiate(run, prototype->body, &inner);
    }
    inner.into = run->discarded;
    arctic_emit(run, prototype->body, &inner);
    return (term){0};
}

static form_rule *const rules[] = {
    [FORM_NUMBER] = give_number,
    [FORM_OPERATION] = arctic_operation,
    [FORM_STRETCH] = stretch,
    [FORM_SHIFT] = arctic_shift,
    [FORM_ASSIGN] = arctic_assign,
    [FORM_ADD_TO] = arctic_assign,
    [FORM_COLLECTION] = arctic_collection,
    [FORM_SEQUENCE] = arctic_sequence,
    [FORM_IF] = choose,
    [FORM_UNTIL] = arctic_until,
    [FORM_READ] = arctic_read,
    [FORM_SAMPLE] = arctic_sample,
    [FORM_CALL] = call,
    [FORM_LEVEL] = arctic_primitive,
    [FORM_RAMP] = arctic_primitive,
    [FORM_SIN] = arctic_primitive,
    [FORM_PLAY] = arctic_play,
    [FORM_REPEAT] = arctic_repeat,
    [FORM_IRND] = arctic_irnd,
    [FORM_TIME] = give_number,
    [FORM_DUR] = give_number,
};

term arctic_instantiate(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    arctic_enter(run, what);
    const term value = rules[what->form](run, what, from);
    arctic_leave(run);
    return value;
}

term arctic_value_of(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    inheritance inner = *from;
    inner.into = NULL;
    const term value = arctic_instantiate(run, what, &inner);
    if (value.kind == TERM_NOTHING) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT,
                 "this has no value: 'play' and what is defined with 'causes' give none");
    }
    return value;
}

double arctic_number_of(smuck_arctic_run *run, const expression *what, const inheritance *from,
                        const char *role)
{
    const term value = arctic_value_of(run, what, from);
    if (value.function) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT,
                 "%s must be a number, and this is a function of time; x(time) is the value that "
                 "a variable x has now",
                 role);
    }
    return value.number;
}

term arctic_sustain(smuck_arctic_run *run, term value, const expression *source,
                    const inheritance *from)
{
    if (value.kind == TERM_NOTHING || (value.function && !value.function->timeless)) {
        return value;
    }
    const double end = arctic_take_time(run, source, from);
    return arctic_confine(run, value, source, from->start.seconds, end);
}

void arctic_emit(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const term value = arctic_sustain(run, arctic_instantiate(run, what, from), what, from);
    if (value.function) {
        arctic_add(run, from->into, value.function, from->terminator);
    }
}

term arctic_open_sum(smuck_arctic_run *run, const expression *source, inheritance *from)
{
    if (from->into) {
        return (term){0};
    }
    from->into = arctic_new_instance(run, INSTANCE_SUM, source);
    return arctic_function(from->into);
}
