/* Which measures each ending covers, and where each repeat sign leads back to. */
#include "form.h"

/** The last measure of the ending that starts at `first`. */
static int end_of_ending(const score_form *form, int first)
{
    int closed = NOWHERE;
    int inner_repeats = 0;
    for (int i = first; i < form->count; i++) {
        const form_measure *measure = &form->measures[i];
        if (i > first && (measure->ending || measure->starts_section)) {
            const bool is_sequel = measure->ending && !(measure->ending & 1);
            /* Only the jump just before it can lead to a later ending that stands apart. */
            const bool runs_on =
                closed == NOWHERE || (has_jump(&measure[-1]) && !measure->starts_section &&
                                      measure->ending > form->measures[first].ending);
            return is_sequel && runs_on ? i - 1 : closed != NOWHERE ? closed : first;
        }
        inner_repeats += measure->opens_repeat && (i > first || !(measure->ending & 1));
        if (measure->closing.repeat && inner_repeats-- == 0) {
            /* A bracket is often drawn over the start of a long ending only. But one at the very
             * start of a repeat cannot run on, or nothing would be left to play again. */
            const pass_set sequel = i + 1 < form->count ? form->measures[i + 1].ending : 0;
            const bool runs_on = sequel ? !(sequel & 1) : form->measures[first].ending & 1;
            return closed == NOWHERE || (runs_on && !may_start_repeat(&form->measures[first]))
                       ? i
                       : closed;
        }
        closed = closed == NOWHERE && measure->closing.ending ? i : closed;
    }
    return closed != NOWHERE ? closed : first;
}

/** An ending that follows a repeat sign is for the next pass, whatever number it was given. */
static bool renumber(score_form *form, int index, pass_set taken)
{
    const char *fault = "an ending has the number of an earlier one";
    if (!form->measures[index - 1].closing.repeat || !pass_after(taken)) {
        form_pass_over_ending(form, index, fault);
        return false;
    }
    form->measures[index].ending = pass_after(taken);
    form_warn(form, index, fault, "it takes the next");
    return true;
}

/** Links the set of endings that starts at `first`. Returns the measure after it. */
static int link_endings(score_form *form, int first)
{
    form_measure *measures = form->measures;
    pass_set passes = 0;
    int end = first;
    do {
        passes |= measures[end].ending;
        end = measures[end].after_ending = end_of_ending(form, end) + 1;
    } while (end < form->count && measures[end].ending && !(measures[end].ending & 1) &&
             !measures[end].starts_section &&
             (!(measures[end].ending & passes) || renumber(form, end, passes)));
    if (passes == 1 && may_start_repeat(&measures[first]) && measures[end - 1].closing.repeat) {
        form_pass_over_ending(form, first, "a first ending covers the whole of its repeat");
        measures[first].after_ending = NOWHERE;
        return end;
    }
    measures[first].set_passes = passes;
    for (int i = first; i < end; i++) {
        measures[i].first_ending = first;
        const int after = measures[i].after_ending;
        measures[i].ending_start = after == NOWHERE ? measures[i - 1].ending_start : i;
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
    int open;     /**< The innermost forward repeat that awaits its close. */
    int implied;  /**< Where a repeat with no forward sign goes back to. */
    int set_goal; /**< Where the endings that we are in go back to, once one of them has. */
} repeat_starts;

static void close_repeat(repeat_starts *starts, form_measure *measures, int index)
{
    form_measure *measure = &measures[index];
    const bool in_ending = measure->first_ending != NOWHERE;
    measure->closes_ending = in_ending && starts->open <= measure->first_ending;
    if (measure->closes_ending && starts->set_goal != NOWHERE) {
        measure->repeat_to = starts->set_goal;
    } else if (starts->open != NOWHERE) {
        measure->repeat_to = starts->open;
        starts->open = measures[starts->open].outer_repeat;
    } else {
        measure->repeat_to = starts->implied;
    }
    starts->set_goal = measure->closes_ending ? measure->repeat_to : starts->set_goal;
    starts->implied = in_ending ? starts->implied : index + 1;
}

/** Words give the count at the end of a passage, in the measure before that, or at its start. */
static void take_count(form_measure *measures, int end)
{
    const int start = measures[end].repeat_to;
    const int places[] = {end, start, end > start ? end - 1 : end};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        int *times = &measures[end].closing.times;
        *times = *times ? *times : measures[places[i]].times_in_words;
        measures[places[i]].times_in_words = 0;
    }
}

static void abandon_open(score_form *form, repeat_starts *starts)
{
    for (; starts->open != NOWHERE; starts->open = form->measures[starts->open].outer_repeat) {
        form->measures[starts->open].opens_repeat = false;
        form_warn(form, starts->open, "a repeat is never closed", "it is played once");
    }
}

static void match_repeats(score_form *form)
{
    repeat_starts starts = {NOWHERE, 0, NOWHERE};
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        if (i > 0 && measure->first_ending != measure[-1].first_ending) {
            starts.implied = starts.set_goal != NOWHERE ? i : starts.implied;
            starts.set_goal = NOWHERE;
        }
        starts.implied = measure->starts_section ? i : starts.implied;
        /* The final barline of a Fine may stand inside a repeat. */
        if (measure->starts_movement || (measure->starts_section && !measure[-1].fine.holds)) {
            abandon_open(form, &starts);
        }
        if (measure->opens_repeat) {
            measure->outer_repeat = starts.open;
            starts.open = i;
        }
        if (measure->closing.repeat) {
            close_repeat(&starts, form->measures, i);
            take_count(form->measures, i);
        }
    }
    abandon_open(form, &starts);
}

void form_link_repeats(score_form *form)
{
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        measure->next = i + 1;
        measure->first_ending = measure->ending_start = measure->after_ending = NOWHERE;
        measure->set_passes = 0;
        measure->in_early_ending = false;
    }
    for (int i = 0; i < form->count;) {
        i = form->measures[i].ending ? link_endings(form, i) : i + 1;
    }
    match_repeats(form);
}
