/*
 * Where movements start. No repeat or jump leads out of its movement. A final barline, or measure
 * numbers that start again, may only part a minuet from its trio, so the signs have a say too.
 */
#include "form.h"

#include <limits.h>

/** The number of a measure that is there and has one; "X1" is none. */
static long number_of(const smuck_measure *measure)
{
    char *end = NULL;
    const long number = measure && measure->label ? strtol(measure->label, &end, 10) : 0;
    return end && !*end ? number : LONG_MIN;
}

/** Whether it is measure 1, or a pickup to that. */
static bool is_numbered_first(const score_form *form, int index)
{
    const long number = number_of(smuck_part_measure(form->guide, (size_t)index));
    const form_measure *measure = &form->measures[index];
    const bool may_be_pickup = number < 1 && !measure->closing.repeat && !measure->ending &&
                               measure->closing.style != BAR_LIGHT_HEAVY && !has_jump(measure);
    return number == 1 ||
           (may_be_pickup && number_of(smuck_part_measure(form->guide, (size_t)index + 1)) == 1);
}

/** Gives each heading its meaning and its place, which is a pickup if there is one. */
static void settle_headings(score_form *form)
{
    form_heading last = HEADING_NONE;
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        if (has_jump(measure) && measure->heading == HEADING_DANCE) {
            measure->terms |= NAMES_DANCE;
            measure->heading = HEADING_NONE;
        } else if (measure->heading == HEADING_SECOND_DANCE) {
            measure->heading = last == HEADING_TRIO ? HEADING_DANCE : HEADING_TRIO;
        }
        last = measure->heading ? measure->heading : last;
        if (measure->heading && i > 1 && ends_passage(&measure[-2]) && !measure[-1].ending &&
            !ends_passage(&measure[-1]) && measure_is_short(form->guide->measures.items[i - 1])) {
            measure[-1].heading = measure->heading;
            measure->heading = HEADING_NONE;
        }
    }
}

void form_find_sections(score_form *form)
{
    settle_headings(form);
    form->measures[0].starts_section = true;
    bool has_numbers = false; /* Since they last started: a pickup or an introduction has none. */
    for (int i = 1; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        const form_measure *before = &measure[-1];
        has_numbers |= number_of(form->guide->measures.items[i - 1]) >= 1;
        const bool may_end = ends_passage(before) || before->closing.ending || has_jump(before);
        measure->restarts_numbers =
            has_numbers && (may_end || measure->heading) && is_numbered_first(form, i);
        has_numbers &= !measure->restarts_numbers;
        /* A movement that ends with a repeat has no final barline to show it. */
        const bool has_title =
            (measure->heading == HEADING_NUMBER || measure->heading == HEADING_DANCE) &&
            ends_passage(before) && !before->fine.holds;
        const bool has_ended = before->closing.style == BAR_LIGHT_HEAVY && !before->closing.repeat;
        const bool is_later_ending = measure->ending && !(measure->ending & 1);
        measure->starts_section =
            measure->restarts_numbers || ((has_title || has_ended) && !is_later_ending);
    }
}

/** What a stretch of measures has had so far. */
typedef struct {
    bool segno, fine, to_coda, coda, jump, dance, trio, open_repeat;
} signs_seen;

static void see(signs_seen *seen, const form_measure *measure)
{
    seen->segno |= measure->segno.holds;
    seen->fine |= measure->fine.holds;
    seen->to_coda |= measure->to_coda.holds;
    seen->coda |= measure->coda.holds;
    seen->jump |= measure->da_capo.holds || (measure->dal_segno.holds && seen->segno);
    seen->dance |= measure->heading == HEADING_DANCE;
    seen->trio |= measure->heading == HEADING_TRIO;
    seen->open_repeat = (seen->open_repeat || measure->opens_repeat) && !measure->closing.repeat;
}

static bool may_start_movement(const form_measure *measure)
{
    return measure->starts_section && measure->heading != HEADING_TRIO &&
           (!measure->coda.holds || measure->coda.late);
}

/** Whether what a jump needs is not in its `own` section, from `start`, but stands `before` it. */
static bool jumps_out(const form_measure *start, const form_measure *jump, const signs_seen *own,
                      const signs_seen *before)
{
    const unsigned terms = jump->terms;
    const bool has_exit = (own->fine && terms_heed(terms, AL_FINE)) ||
                          ((own->to_coda || own->coda) && terms_heed(terms, AL_CODA));
    const bool has_segno = jump->dal_segno.holds && (own->segno || before->segno);
    if (has_segno ? own->segno : !jump->da_capo.holds || has_exit || own->trio) {
        return false;
    }
    const bool follows_fine = start[-1].fine.holds && !before->jump;
    if (terms & NAMES_DANCE && (start->heading || (before->dance && !before->jump))) {
        return !start->heading;
    }
    if ((terms & AL_FINE && before->fine) ||
        (terms & AL_CODA && (before->to_coda || before->coda))) {
        return !before->jump ? follows_fine || !start->heading
                             : !start->heading && !start->restarts_numbers;
    }
    return follows_fine && !start->heading;
}

/** Whether the section at `first` belongs to the movement that has had the signs `before`. */
static bool is_sequel(const score_form *form, int first, const signs_seen *before)
{
    const form_measure *start = &form->measures[first];
    const bool runs_on = !start->restarts_numbers && !start->heading;
    if (runs_on && ((start[-1].terms & AL_CODA && before->to_coda) ||
                    (start[-1].fine.holds && before->open_repeat))) {
        return true;
    }
    signs_seen own = {0};
    for (const form_measure *each = start;
         each < form->measures + form->count && (each == start || !may_start_movement(each));
         each++) {
        see(&own, each);
        if (jumps_out(start, each, &own, before)) {
            return true;
        }
    }
    return false;
}

void form_find_movements(score_form *form)
{
    signs_seen seen = {0};
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        if (i == 0 || (may_start_movement(measure) && !is_sequel(form, i, &seen))) {
            measure->starts_movement = true;
            seen = (signs_seen){0};
        }
        see(&seen, measure);
    }
}
