/* Following the signs from the first measure to the last, as a player does. */
#include "form.h"

typedef struct {
    int visits;
    int repeats_taken;
    int arrivals;  /**< At the set of endings that starts here. */
    bool finished; /**< That set has repeat signs, and the last ending taken had none. */
    bool jump_taken;
    int arrivals_at_jump; /**< At the set of endings of the jump here, when it was last taken. */
} measure_history;

typedef struct {
    score_form *form;
    measure_history *history;
    int jump;       /**< The D.C. or D.S. that we are following, or NOWHERE. */
    int furthest;   /**< The latest measure that has been played. */
    int due_repeat; /**< One that the numbers of its endings call for even after a jump. */
    size_t steps;   /**< Looking at endings costs time too, so it counts towards the limit. */
} walker;

static bool has_pass(pass_set passes, int pass)
{
    return pass >= 1 && pass <= 32 && passes & 1U << (pass - 1);
}

static unsigned terms_in_force(const walker *walk)
{
    return walk->jump == NOWHERE ? 0 : walk->form->measures[walk->jump].terms;
}

static bool skips_repeat(const walker *walk, int index)
{
    return index <= walk->jump && !(terms_in_force(walk) & WITH_REPEATS) &&
           !walk->form->measures[index].closing.after_jump;
}

/** Whether the set of endings at `first` has been begun, and has one for a pass still to come. */
static bool has_passes_left(const walker *walk, int first)
{
    const int arrivals = first == NOWHERE ? 0 : walk->history[first].arrivals;
    return arrivals > 0 && arrivals < 32 && walk->form->measures[first].set_passes >> arrivals;
}

/** Whether to heed the Fine or the To Coda `sign`, which a jump names by `term`. */
static bool takes_exit(const walker *walk, int index, int visit, const form_sign *sign,
                       jump_term term)
{
    if (sign->passes || !sign->holds || index > walk->jump) {
        return has_pass(sign->passes, visit);
    }
    const int endings = walk->form->measures[walk->jump].jump_endings;
    const bool has_verses_left = has_passes_left(walk, endings) &&
                                 !walk->history[endings].finished &&
                                 walk->form->measures[index].first_ending != endings;
    return !has_verses_left && terms_heed(terms_in_force(walk), term);
}

static bool leaves_for_coda(const walker *walk, int index, int visit)
{
    return takes_exit(walk, index, visit, &walk->form->measures[index].to_coda, AL_CODA);
}

static bool stops_at_fine(const walker *walk, int index, int visit)
{
    return takes_exit(walk, index, visit, &walk->form->measures[index].fine, AL_FINE);
}

static bool holds_way_out(walker *walk, int ending)
{
    for (int i = ending; i < walk->form->measures[ending].after_ending; i++, walk->steps++) {
        const int visit = walk->history[i].visits + 1;
        if (leaves_for_coda(walk, i, visit) || stops_at_fine(walk, i, visit)) {
            return true;
        }
    }
    return false;
}

/** Whether the ending is for its own passes alone, and never stands in for a later one. */
static bool is_optional(const form_measure *ending)
{
    const bool is_alone = ending->set_passes == ending->ending;
    const bool opens_passage =
        ending->opens_repeat && (ending->starts_section || !ending[-1].closing.repeat);
    return ending->ending == 1 || (is_alone && (ending->ending & 1 || opens_passage));
}

/** The measure to play on coming to the set of endings at `first`. It may lie after the set. */
static int choose_ending(walker *walk, int first)
{
    const form_measure *measures = walk->form->measures;
    measure_history *set = &walk->history[first];
    /* An outer repeat finds the set as new. A jump counts on, if there are endings for that. */
    const int pass = set->arrivals = set->finished && first > walk->jump ? 1 : set->arrivals + 1;
    int numbered = NOWHERE;
    int final = NOWHERE;
    int way_out = NOWHERE;
    bool repeats = false;
    bool hurried = false;
    int end = first;
    for (; end < walk->form->count && measures[end].first_ending == first;
         end = measures[end].after_ending) {
        const int last = measures[end].after_ending - 1;
        numbered = has_pass(measures[end].ending, pass) ? end : numbered;
        final = measures[last].closes_ending || is_optional(&measures[end]) ? final : end;
        repeats |= measures[last].closes_ending;
        hurried |= measures[last].closes_ending && skips_repeat(walk, last);
        way_out =
            first <= walk->jump && way_out == NOWHERE && holds_way_out(walk, end) ? end : way_out;
    }
    const bool by_number = numbered != NOWHERE && (!hurried || pass > 1);
    const int chosen = by_number ? numbered : hurried && way_out != NOWHERE ? way_out : final;
    const int last = chosen == NOWHERE ? NOWHERE : measures[chosen].after_ending - 1;
    const bool goes_back =
        by_number && measures[last].closes_ending && !(hurried && chosen == way_out);
    walk->due_repeat = goes_back ? last : NOWHERE;
    set->finished = repeats && !goes_back;
    set->arrivals = set->finished && !(by_number && has_passes_left(walk, first)) ? 0 : pass;
    return chosen == NOWHERE ? end : chosen;
}

static bool takes_repeat(walker *walk, int index)
{
    const form_measure *measure = &walk->form->measures[index];
    if (measure->repeat_to == NOWHERE || (skips_repeat(walk, index) && index != walk->due_repeat)) {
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
    if (measure->jump_to == NOWHERE || passes) {
        return measure->jump_to != NOWHERE && has_pass(passes, history->visits);
    }
    const int endings = measure->jump_endings;
    const int arrivals = has_passes_left(walk, endings) ? walk->history[endings].arrivals : 0;
    if (history->jump_taken && arrivals <= history->arrivals_at_jump) {
        return false;
    }
    history->jump_taken = true;
    history->arrivals_at_jump = arrivals;
    return true;
}

static bool is_past_end(const walker *walk, int index)
{
    const int end = walk->jump == NOWHERE ? NOWHERE : walk->form->measures[walk->jump].jump_ends_at;
    return end != NOWHERE && index >= end;
}

/** Ends a da capo. What has not been played yet is a second trio, a coda or the next movement. */
static int finish_jump(walker *walk)
{
    walk->jump = NOWHERE;
    return walk->furthest + 1;
}

static int measure_after(walker *walk, int index)
{
    form_measure *measure = &walk->form->measures[index];
    const int visit = ++walk->history[index].visits;
    walk->furthest = index > walk->furthest ? index : walk->furthest;
    if (takes_repeat(walk, index)) {
        return measure->repeat_to;
    }
    if (leaves_for_coda(walk, index, visit)) {
        walk->jump = NOWHERE;
        measure->to_coda.used = true;
        return measure->coda_at;
    }
    if (stops_at_fine(walk, index, visit)) {
        measure->fine.used = true;
        return finish_jump(walk);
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
    walker walk = {form, calloc((size_t)form->count, sizeof *walk.history), NOWHERE, 0, NOWHERE};
    form->route.count = 0;
    smuck_status status = walk.history ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    for (int index = 0; !status && index < form->count; walk.steps++) {
        const int first = index;
        const bool chooses = !is_past_end(&walk, first) && form_starts_endings(form, (size_t)index);
        index = chooses ? choose_ending(&walk, first) : index;
        if (walk.steps >= most) {
            status = SMUCK_ERROR_LIMIT;
        } else if (is_past_end(&walk, first)) {
            index = finish_jump(&walk);
        } else if (!chooses ||
                   (index < form->count && form->measures[index].first_ending == first)) {
            status = ARRAY_PUSH(form->route, (size_t)index) ? SMUCK_OK : SMUCK_ERROR_MEMORY;
            index = measure_after(&walk, index);
        }
    }
    for (int i = 0; !status && i < form->count; i++) {
        form->measures[i].played = walk.history[i].visits > 0;
    }
    free(walk.history);
    return status;
}
