#include "form.h"

#include "place.h"

#include <score/beat_math.h>
#include <score/limits.h>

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

void form_warn(const score_form *form, int index, const char *fault, const char *outcome)
{
    smuck_warn(form->warnings, "%s: %s, so %s",
               place_of_measure(form->guide->measures.items[index]).text, fault, outcome);
}

bool form_give_up(const score_form *form, int index, const char *why)
{
    form_warn(form, index, why, "the piece is played straight through");
    return false;
}

static bool parts_agree(const score_form *form, const smuck_score *written)
{
    EACH_CHILD (part, written->parts) {
        for (size_t i = 0; i < part->measures.count; i++) {
            const smuck_beat length = part->measures.items[i]->length;
            const smuck_beat common = form->guide->measures.items[i]->length;
            if (i + 1 < part->measures.count ? !beat_equal(length, common)
                                             : beat_less(common, length)) {
                return form_give_up(form, (int)i, "the parts have different barlines");
            }
        }
    }
    return true;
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
    if (!parts_agree(form, written) || !form_link_repeats(form) || !form_link_jumps(form)) {
        form_free(form);
        return SMUCK_OK;
    }
    status = form_walk(form, LIMIT_MEASURES / written->parts.count);
    if (status == SMUCK_ERROR_LIMIT) {
        const size_t last = form->route.count ? ARRAY_LAST(form->route) : 0;
        return smuck_fail(error, status,
                          "%s: the repeats unfold to more than the limit of %d measures",
                          place_of_measure(form->guide->measures.items[last]).text, LIMIT_MEASURES);
    }
    return smuck_check(error, status);
}
