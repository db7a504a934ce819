/* Which measures each ending covers, and where each repeat sign leads back to. */
#include "form.h"

enum { DEEPEST_REPEAT = 64 };

/** The last measure of the ending that starts at `first`. */
static int end_of_ending(const score_form *form, int first)
{
    int closed = NOWHERE;
    int inner_repeats = 0;
    for (int i = first; i < form->count; i++) {
        const form_measure *measure = &form->measures[i];
        if (i > first && (measure->opening.ending || measure->starts_movement)) {
            const bool is_sequel = measure->opening.ending && !(measure->opening.ending & 1);
            return closed != NOWHERE ? closed : is_sequel ? i - 1 : first;
        }
        inner_repeats += measure->opening.repeat && (i > first || !(measure->opening.ending & 1));
        if (measure->closing.repeat && inner_repeats-- == 0) {
            /* A bracket is often drawn over the start of a long ending only. */
            const pass_set sequel = i + 1 < form->count ? form->measures[i + 1].opening.ending : 0;
            const bool runs_on = sequel ? !(sequel & 1) : form->measures[first].opening.ending & 1;
            return closed == NOWHERE || runs_on ? i : closed;
        }
        closed = closed == NOWHERE && measure->closing.ending ? i : closed;
    }
    return closed != NOWHERE ? closed : first;
}

/** An ending that follows a repeat sign is for the next pass, whatever number it was given. */
static bool renumber(score_form *form, int index, pass_set taken)
{
    if (!form->measures[index - 1].closing.repeat || !pass_after(taken)) {
        return form_give_up(form, index, "two endings have the same number");
    }
    form->measures[index].opening.ending = pass_after(taken);
    if (!form->warned_of_number) {
        form->warned_of_number = true;
        form_warn(form, index, "an ending has the number of an earlier one", "it takes the next");
    }
    return true;
}

/** Links the set of endings that starts at `first`. Returns the measure after it, or NOWHERE. */
static int link_endings(score_form *form, int first)
{
    form_measure *measures = form->measures;
    pass_set passes = 0;
    int end = first;
    while (end < form->count && measures[end].opening.ending &&
           (end == first || !(measures[end].opening.ending & 1))) {
        if (measures[end].opening.ending & passes && !renumber(form, end, passes)) {
            return NOWHERE;
        }
        passes |= measures[end].opening.ending;
        end = measures[end].after_ending = end_of_ending(form, end) + 1;
    }
    for (int i = first; i < end; i++) {
        measures[i].first_ending = first;
        const int after = measures[i].after_ending;
        if (after != NOWHERE) {
            measures[after - 1].next = end;
        }
        measures[i].in_early_ending = after == NOWHERE
                                          ? measures[i - 1].in_early_ending
                                          : after < end || measures[after - 1].closing.repeat;
    }
    return end;
}

typedef struct {
    int open[DEEPEST_REPEAT]; /**< The forward repeats that await their close. */
    int depth;
    int implied;  /**< Where a repeat with no forward sign goes back to. */
    int set_goal; /**< Where the endings that we are in go back to, once one of them has. */
    int unclosed;
} repeat_stack;

static void close_repeat(repeat_stack *stack, form_measure *measure, int index)
{
    const bool has_inner =
        stack->depth > 0 && stack->open[stack->depth - 1] > measure->first_ending;
    measure->closes_ending = measure->first_ending != NOWHERE && !has_inner;
    if (measure->closes_ending && stack->set_goal != NOWHERE) {
        measure->repeat_to = stack->set_goal;
    } else {
        measure->repeat_to = stack->depth > 0 ? stack->open[--stack->depth] : stack->implied;
    }
    stack->set_goal = measure->closes_ending ? measure->repeat_to : stack->set_goal;
    stack->implied = measure->first_ending == NOWHERE ? index + 1 : stack->implied;
}

/** Forgets the repeats that are still open, and keeps the first such of the piece. */
static void abandon_open(repeat_stack *stack)
{
    stack->unclosed =
        stack->unclosed == NOWHERE && stack->depth > 0 ? stack->open[0] : stack->unclosed;
    stack->depth = 0;
}

static bool match_repeats(score_form *form)
{
    repeat_stack stack = {.set_goal = NOWHERE, .unclosed = NOWHERE};
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        if (i > 0 && measure->first_ending != measure[-1].first_ending) {
            stack.implied = stack.set_goal != NOWHERE ? i : stack.implied;
            stack.set_goal = NOWHERE;
        }
        if (i > 0 && measure->starts_movement && measure->first_ending == NOWHERE) {
            stack.implied = i;
            /* The final barline of a Fine may stand inside a repeat. */
            if (!measure[-1].fine.present) {
                abandon_open(&stack);
            }
        }
        if (measure->opening.repeat) {
            if (stack.depth == DEEPEST_REPEAT) {
                return form_give_up(form, i, "repeats are nested deeper than the limit of 64");
            }
            stack.open[stack.depth++] = i;
        }
        if (measure->closing.repeat) {
            close_repeat(&stack, measure, i);
        }
    }
    abandon_open(&stack);
    if (stack.unclosed != NOWHERE) {
        form_warn(form, stack.unclosed, "a repeat is never closed", "it is played once");
    }
    return true;
}

bool form_link_repeats(score_form *form)
{
    for (int i = 0; i < form->count;) {
        i = form->measures[i].opening.ending ? link_endings(form, i) : i + 1;
        if (i == NOWHERE) {
            return false;
        }
    }
    return match_repeats(form);
}
