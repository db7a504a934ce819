#include "form.h"

#include "place.h"

#include <score/beat_math.h>
#include <score/limits.h>

enum {
    MOST_WARNINGS = 20,
    /** Passing one sign over can show another to be bad, but each try costs a whole walk. */
    MOST_WALKS = 8,
};

score_form form_straight(const smuck_score *written)
{
    return (score_form){score_part_with_most_measures(written)};
}

void form_free(score_form *form)
{
    free(form->measures);
    form->measures = NULL;
    ARRAY_FREE(form->route);
}

bool form_starts_endings(const score_form *form, size_t index)
{
    return form->measures && form->measures[index].first_ending == (int)index;
}

bool form_starts_later_ending(const score_form *form, size_t index)
{
    const form_measure *measure = form->measures && index > 0 ? &form->measures[index] : NULL;
    return measure && measure[-1].in_early_ending &&
           (measure->after_ending != NOWHERE || measure->first_ending == NOWHERE);
}

void form_warn(score_form *form, int index, const char *fault, const char *outcome)
{
    if (++form->warning_count <= MOST_WARNINGS) {
        smuck_warn(form->warnings, "%s: %s, so %s%s",
                   place_of_measure(form->guide->measures.items[index]).text, fault, outcome,
                   form->warning_count == MOST_WARNINGS ? "; no more such signs are listed" : "");
    }
}

void form_pass_over(score_form *form, int index, form_sign *sign, const char *fault)
{
    sign->holds = false;
    sign->passes = 0;
    form_warn(form, index, fault, "it is passed over");
}

void form_pass_over_ending(score_form *form, int index, const char *fault)
{
    form->measures[index].ending = 0;
    form_warn(form, index, fault, "its bracket is passed over");
}

static bool parts_agree(score_form *form, const smuck_score *written)
{
    EACH_CHILD (part, written->parts) {
        for (size_t i = 0; i < part->measures.count; i++) {
            const smuck_beat length = part->measures.items[i]->length;
            const smuck_beat common = form->guide->measures.items[i]->length;
            if (i + 1 < part->measures.count ? !beat_equal(length, common)
                                             : beat_less(common, length)) {
                form_warn(form, (int)i, "the parts have different barlines",
                          "the piece is played straight through");
                return false;
            }
        }
    }
    return true;
}

/** Passes over the signs that keep measures from being played. Returns whether there were any. */
static bool pass_over_obstacles(score_form *form)
{
    bool found = false;
    bool among_endings = false; /* The unplayed measures that we are in began with an ending. */
    int leap = NOWHERE;
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        const int ending = measure->ending_start;
        leap = measure->played && measure->to_coda.holds && measure->to_coda.used ? i : leap;
        const bool is_next_ending = among_endings && measure->ending;
        among_endings &= !measure->played;
        if (measure->played || (i > 0 && !measure[-1].played && !is_next_ending)) {
            continue;
        }
        if (leap != NOWHERE && i < form->measures[leap].coda_at &&
            (ending == NOWHERE || leap >= ending)) {
            form_pass_over(form, leap, &form->measures[leap].to_coda,
                           "a To Coda would leave measures unplayed");
            leap = NOWHERE;
            found = true;
        } else if (ending != NOWHERE && form->measures[ending].ending) {
            form_pass_over_ending(form, ending, "no repeat or jump leads through an ending");
            found = among_endings = true;
        }
    }
    return found;
}

/** A Fine at the very end, or a coda that follows its jump, only says what happens anyway. */
static void warn_of_unused(score_form *form)
{
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        if (!measure->played && (i == 0 || measure[-1].played)) {
            form_warn(form, i, "no repeat or jump leads to this measure", "it is left out");
        }
        if (has_jump(measure)) {
            continue;
        }
        const bool is_last = i + 1 == form->count || measure[1].starts_movement;
        if (measure->fine.holds && !measure->fine.used && !is_last) {
            form_pass_over(form, i, &measure->fine, "no D.C. or D.S. ends at a Fine");
        }
        if (measure->coda.in_data && !measure->coda.used && !measure->to_coda.present &&
            !(i > 0 && (has_jump(&measure[-1]) || measure[-1].to_coda.present))) {
            form_pass_over(form, i, &measure->coda, "nothing leads to a coda sign");
        }
        if (measure->to_coda.holds && !measure->to_coda.used) {
            form_pass_over(form, i, &measure->to_coda, "no repeat or jump comes back to a To Coda");
        }
    }
}

smuck_status form_find(score_form *form, const smuck_score *written, const smuck_warnings *warnings,
                       smuck_error *error)
{
    *form = form_straight(written);
    form->warnings = warnings;
    smuck_status status = form_gather_signs(form, written);
    if (status || !form->guide || !form->measures) {
        return smuck_check(error, status);
    }
    if (!parts_agree(form, written)) {
        form_free(form);
        return SMUCK_OK;
    }
    form_find_movements(form);
    form_link_repeats(form);
    form_link_jumps(form);
    const size_t most = LIMIT_MEASURES / written->parts.count;
    status = form_walk(form, most);
    for (int walks = 1; !status && walks < MOST_WALKS && pass_over_obstacles(form); walks++) {
        form_link_repeats(form);
        status = form_walk(form, most);
    }
    if (!status) {
        warn_of_unused(form);
    }
    if (status == SMUCK_ERROR_LIMIT) {
        const size_t last = form->route.count ? ARRAY_LAST(form->route) : 0;
        return smuck_fail(error, status,
                          "%s: the repeats unfold to more than the limit of %d measures",
                          place_of_measure(form->guide->measures.items[last]).text, LIMIT_MEASURES);
    }
    return smuck_check(error, status);
}
