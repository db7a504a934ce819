/* Following the signs from the first measure to the last, as a player does. */
#include "form.h"

typedef struct {
    int visits;
    int repeats_taken;
    int arrivals; /**< At the set of endings that starts here. */
    bool jump_taken;
} measure_history;

typedef struct {
    const score_form *form;
    measure_history *history;
    int jump;     /**< The D.C. or D.S. that we are following, or NOWHERE. */
    int furthest; /**< The latest measure that has been played. */
} walker;

static bool has_pass(pass_set passes, int pass)
{
    return pass >= 1 && pass <= 32 && passes & 1U << (pass - 1);
}

static jump_terms terms_in_force(const walker *walk)
{
    return walk->jump == NOWHERE ? (jump_terms){0} : walk->form->measures[walk->jump].terms;
}

static bool skips_repeat(const walker *walk, int index)
{
    return index <= walk->jump && !terms_in_force(walk).with_repeats &&
           !walk->form->measures[index].closing.after_jump;
}

static bool leaves_for_coda(const walker *walk, int index, int visit)
{
    const form_sign *sign = &walk->form->measures[index].to_coda;
    const jump_terms terms = terms_in_force(walk);
    return sign->passes ? has_pass(sign->passes, visit)
                        : sign->present && index <= walk->jump && (terms.al_coda || !terms.al_fine);
}

static bool stops_at_fine(const walker *walk, int index, int visit)
{
    const form_sign *sign = &walk->form->measures[index].fine;
    const jump_terms terms = terms_in_force(walk);
    return sign->passes ? has_pass(sign->passes, visit)
                        : sign->present && index <= walk->jump && (terms.al_fine || !terms.al_coda);
}

static bool holds_way_out(const walker *walk, int ending)
{
    for (int i = ending; i < walk->form->measures[ending].after_ending; i++) {
        const int visit = walk->history[i].visits + 1;
        if (leaves_for_coda(walk, i, visit) || stops_at_fine(walk, i, visit)) {
            return true;
        }
    }
    return false;
}

/** The measure to play on coming to the set of endings at `first`. It may lie after the set. */
static int choose_ending(walker *walk, int first)
{
    const form_measure *measures = walk->form->measures;
    const int pass = ++walk->history[first].arrivals;
    int numbered = NOWHERE;
    int final = NOWHERE;
    int way_out = NOWHERE;
    bool repeats = false;
    bool hurried = false;
    int end = first;
    for (; end < walk->form->count && measures[end].first_ending == first;
         end = measures[end].after_ending) {
        const int last = measures[end].after_ending - 1;
        numbered = has_pass(measures[end].opening.ending, pass) ? end : numbered;
        final = measures[last].closes_ending || measures[end].opening.ending == 1 ? final : end;
        repeats |= measures[last].closes_ending;
        hurried |= measures[last].closes_ending && skips_repeat(walk, last);
        way_out =
            first <= walk->jump && way_out == NOWHERE && holds_way_out(walk, end) ? end : way_out;
    }
    int chosen = hurried || numbered == NOWHERE ? final : numbered;
    chosen = hurried && way_out != NOWHERE ? way_out : chosen;
    /* Once the passes are over, an outer repeat or a jump finds the set as new. */
    if (repeats && (hurried || chosen == NOWHERE ||
                    !measures[measures[chosen].after_ending - 1].closes_ending)) {
        walk->history[first].arrivals = 0;
    }
    return chosen == NOWHERE ? end : chosen;
}

static bool takes_repeat(walker *walk, int index)
{
    const form_measure *measure = &walk->form->measures[index];
    if (measure->repeat_to == NOWHERE || skips_repeat(walk, index)) {
        return false;
    }
    if (measure->closes_ending) {
        return true;
    }
    int *taken = &walk->history[index].repeats_taken;
    *taken =
        *taken + 1 < (measure->closing.times > 0 ? measure->closing.times : 2) ? *taken + 1 : 0;
    return *taken > 0;
}

static bool takes_jump(walker *walk, int index)
{
    const form_measure *measure = &walk->form->measures[index];
    measure_history *history = &walk->history[index];
    const pass_set passes = measure->da_capo.passes | measure->dal_segno.passes;
    if (measure->jump_to == NOWHERE ||
        (passes ? !has_pass(passes, history->visits) : history->jump_taken)) {
        return false;
    }
    history->jump_taken = true;
    return true;
}

static int measure_after(walker *walk, int index)
{
    const form_measure *measure = &walk->form->measures[index];
    const int visit = ++walk->history[index].visits;
    walk->furthest = index > walk->furthest ? index : walk->furthest;
    if (takes_repeat(walk, index)) {
        return measure->repeat_to;
    }
    if (leaves_for_coda(walk, index, visit)) {
        walk->jump = NOWHERE;
        return measure->coda_at;
    }
    if (stops_at_fine(walk, index, visit)) {
        /* What has not been played yet is the next movement. */
        walk->jump = NOWHERE;
        return walk->furthest + 1;
    }
    if (takes_jump(walk, index)) {
        walk->jump = index;
        return measure->jump_to;
    }
    walk->jump = measure->next > walk->jump ? NOWHERE : walk->jump;
    return measure->next;
}

smuck_status form_walk(score_form *form, size_t most)
{
    walker walk = {form, calloc((size_t)form->count, sizeof *walk.history), NOWHERE, 0};
    smuck_status status = walk.history ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    /* Passing a set of endings by costs time too, so it counts towards the limit. */
    size_t steps = 0;
    for (int index = 0; !status && index < form->count; steps++) {
        const int first = index;
        const bool chooses = form_starts_endings(form, (size_t)index);
        index = chooses ? choose_ending(&walk, first) : index;
        if (steps >= most) {
            status = SMUCK_ERROR_LIMIT;
        } else if (!chooses ||
                   (index < form->count && form->measures[index].first_ending == first)) {
            status = ARRAY_PUSH(form->route, (size_t)index) ? SMUCK_OK : SMUCK_ERROR_MEMORY;
            index = measure_after(&walk, index);
        }
    }
    for (int i = 0; !status && form->measures && i < form->count; i++) {
        if (walk.history[i].visits == 0) {
            form_give_up(form, i, "no repeat or jump leads to this measure");
            form_free(form);
        }
    }
    free(walk.history);
    return status;
}
