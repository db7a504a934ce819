/*
 * Collections and their variables. Items are instantiated in the order written, except that reading
 * a variable first instantiates the items that may assign it.
 */
#include "run.h"

#include <support/decimal.h>

#include <math.h>

struct open_collection {
    open_collection *outer;
    const expression *source;
    inheritance from;
    size_t first_item; /**< In the run's `begun`. */
    term value;
};

slot *arctic_slot(frame *within, const declaration *variable)
{
    while (within && within->scope != variable->scope) {
        within = within->outer;
    }
    return within ? &within->slots[variable->slot] : NULL;
}

frame *arctic_open_frame(smuck_arctic_run *run, const expression *collection, frame *outer)
{
    const scope *names = collection->scope;
    if (outer && names->declared.count == 0) {
        return outer;
    }
    frame *made = arctic_new_frame(run, names, outer);
    for (size_t i = 0; i < names->declared.count; i++) {
        const declaration *each = names->declared.items[i];
        if (each->role == ROLE_VALUE || each->role == ROLE_SUM) {
            made->slots[i].sum = arctic_new_instance(run, INSTANCE_SUM, collection);
        } else if (each->role == ROLE_INPUT) {
            instance *input = arctic_new_instance(run, INSTANCE_INPUT, collection);
            ARCTIC_PUSH(&run->trap, input->changes, (input_change){-INFINITY, each->initial});
            made->slots[i].term = arctic_function(input);
        }
    }
    return made;
}

/** A note's shape needs only those statements that assign something that is read. */
static bool is_needed(const smuck_arctic_run *run, const expression *item)
{
    if (run->purpose != RUN_SHAPE || item->parent != run->program->root) {
        return true;
    }
    const written_variable *each = item->writes;
    while (each && !each->variable->is_read) {
        each = each->next;
    }
    return each;
}

/** The first item gives the collection its value. */
static void begin_item(smuck_arctic_run *run, open_collection *open, const expression *item)
{
    bool *begun = &run->begun.items[open->first_item + item->index];
    if (*begun || !is_needed(run, item)) {
        return;
    }
    *begun = true;
    if (item->index == 0) {
        open->value = arctic_instantiate(run, item, &open->from);
    } else {
        inheritance aside = open->from;
        aside.into = run->discarded;
        arctic_emit(run, item, &aside);
    }
}

term arctic_collection(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    open_collection open = {run->collections, what, *from, run->begun.count};
    for (size_t i = 0; i < what->count; i++) {
        ARCTIC_PUSH(&run->trap, run->begun, false);
    }
    if (what != run->program->root) {
        open.from.frame = arctic_open_frame(run, what, from->frame);
    }
    run->collections = &open;
    for (const expression *item = what->first; item; item = item->next) {
        begin_item(run, &open, item);
    }
    run->collections = open.outer;
    run->begun.count = open.first_item;
    return what->count > 0 ? open.value : arctic_open_sum(run, what, &open.from);
}

static void begin_writers(smuck_arctic_run *run, const declaration *variable, const slot *wanted)
{
    for (open_collection *open = run->collections; open; open = open->outer) {
        if (arctic_slot(open->from.frame, variable) != wanted) {
            continue;
        }
        ARRAY_EACH (item, variable->writers) {
            if (wanted->assignment) {
                return;
            }
            run->effort_left--;
            if ((*item)->parent == open->source) {
                begin_item(run, open, *item);
            }
        }
    }
}

term arctic_read(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const slot *variable = arctic_slot(from->frame, what->named);
    if (what->named->role == ROLE_VALUE && !variable->assignment) {
        begin_writers(run, what->named, variable);
    }
    if (variable->term.kind != TERM_NOTHING) {
        return variable->term;
    }
    instance *made = arctic_new_instance(run, INSTANCE_READ, what);
    made->left = variable->sum;
    run->has_read = true;
    return arctic_function(made);
}

term arctic_sample(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    const double time = arctic_number_of(run, what->first, from, "a time");
    const bool is_future = time > run->now + ARCTIC_EPSILON;
    const slot *variable = arctic_slot(from->frame, what->named);
    if (what->named->role == ROLE_SUM && is_future) {
        begin_writers(run, what->named, variable);
    }
    const term value = arctic_read(run, what, from);
    if (!value.function) {
        return value;
    }
    run->met_unknown = false;
    const reading got = arctic_evaluate(run, value.function, time);
    if (is_future && variable->assigning) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT, "a cycle: '%s' depends on itself", what->name);
    }
    if (is_future && run->met_unknown) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT, "%s(%s) is not yet known at time %s", what->name,
                 decimal_rounded(time, 6).text, decimal_rounded(run->now, 6).text);
    }
    return (term){TERM_NUMBER, got.value};
}

/** A number or an input stays one for those who read it, and as an output it lasts from now on. */
static term assign_once(smuck_arctic_run *run, const expression *what, const inheritance *from,
                        slot *variable)
{
    if (variable->assignment) {
        RUN_FAIL(run, what, SMUCK_ERROR_INPUT,
                 "'%s' is assigned a second time (the first was on line %d); to add up several "
                 "functions, declare it a 'sum' and use +=",
                 what->name, variable->assignment->place.line);
    }
    inheritance inner = *from;
    inner.into = NULL;
    variable->assignment = what;
    variable->assigning = true;
    const term value = what == run->program->implied_output
                           ? arctic_instantiate(run, what->first, &inner)
                           : arctic_value_of(run, what->first, from);
    variable->assigning = false;
    if (value.kind == TERM_NOTHING) {
        return value;
    }
    if (value.function && !value.function->timeless) {
        arctic_add(run, variable->sum, value.function, from->terminator);
        return value;
    }
    variable->term = value;
    const double start = from->start.seconds > 0 ? from->start.seconds : -INFINITY;
    const term lasting = arctic_confine(run, value, what, start, INFINITY);
    arctic_add(run, variable->sum, lasting.function, from->terminator);
    return from->into ? (term){0} : value;
}

term arctic_assign(smuck_arctic_run *run, const expression *what, const inheritance *from)
{
    slot *variable = arctic_slot(from->frame, what->named);
    if (what->form == FORM_ASSIGN) {
        return assign_once(run, what, from, variable);
    }
    const term value = arctic_sustain(run, arctic_value_of(run, what->first, from), what, from);
    arctic_add(run, variable->sum, value.function, from->terminator);
    return value;
}
