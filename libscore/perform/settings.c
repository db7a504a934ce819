/* After a jump, the key, the clef, the pedal and the like are those of the place landed on. */
#include "directions.h"
#include "unfolding.h"

#include <score/beat_math.h>
#include <score/limits.h>

typedef struct {
    direction_list changes;
    direction_list lasting; /**< Those that a jump to a later place finds in force. */
    const direction *now;   /**< Null while it is as at the start. */
} setting;

/** For each thing that a mark can set, such as the key of a staff: where it is set, and to what. */
typedef struct {
    int program;
    setting all[MAX_SETTINGS];
    size_t count;
} part_settings;

/** Keys and clefs hold as printed. What is played in a first ending stays in it. */
static bool lasts(const direction *change, const score_form *form)
{
    return KIND_BIT(change->mark.kind) & PRINTING_KINDS ||
           !form->measures[change->measure].in_early_ending;
}

static bool add_change(part_settings *settings, const direction *change, const score_form *form)
{
    size_t i = 0;
    while (i < settings->count &&
           !marks_set_the_same(&settings->all[i].changes.items[0].mark, &change->mark)) {
        i++;
    }
    if (i == MAX_SETTINGS) {
        return true;
    }
    const bool fits = ARRAY_PUSH(settings->all[i].changes, *change);
    settings->count += fits && i == settings->count;
    return fits && (!lasts(change, form) || ARRAY_PUSH(settings->all[i].lasting, *change));
}

/** The last change in the measures before `index`, and with `opening` at the start of that one. */
static const direction *last_change(const direction_list *changes, size_t index, bool opening)
{
    const size_t made =
        ARRAY_SEARCH(change, *changes,
                     change->measure < index || (opening && change->measure == index &&
                                                 change->mark.onset.numerator == 0));
    return made > 0 ? &changes->items[made - 1] : NULL;
}

/** Takes in the changes of a written measure that has been played. */
static void pass_through(part_settings *settings, const smuck_measure *written)
{
    for (size_t i = 0; written && written->marks.count > 0 && i < settings->count; i++) {
        const direction *change = last_change(&settings->all[i].changes, written->index + 1, false);
        if (change && change->measure == written->index) {
            settings->all[i].now = change;
        }
    }
}

/** What `change` sets, or for null what holds before any mark. */
static score_mark value_of(const part_settings *settings, const setting *of,
                           const direction *change)
{
    score_mark mark =
        change ? change->mark : mark_before_any(&of->changes.items[0].mark, settings->program);
    mark.onset = BEAT_ZERO;
    return mark;
}

/** The change in force at the start of a measure. In an ending, those made there count too. */
static const direction *change_at(const setting *of, size_t index, const score_form *form)
{
    const direction *last = last_change(&of->changes, index, true);
    const int ending = form->measures[index].ending_start;
    return last && ending != NOWHERE && last->measure >= (size_t)ending
               ? last
               : last_change(&of->lasting, index, true);
}

/** Marks in `landing` what is in force at its written place, and is not in force now. */
static smuck_status restate(part_settings *settings, smuck_measure *landing, const score_form *form,
                            size_t *total)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < settings->count; i++) {
        setting *of = &settings->all[i];
        const direction *there = change_at(of, landing->origin, form);
        const score_mark wanted = value_of(settings, of, there);
        const score_mark now = value_of(settings, of, of->now);
        if (marks_agree(&wanted, &now) || (there && there->measure == landing->origin)) {
            continue;
        }
        of->now = there;
        *total += text_weight(wanted.text);
        /* It goes before the measure's own marks, so that those override it. */
        status =
            *total > LIMIT_NOTES ? SMUCK_ERROR_LIMIT : measure_insert_mark(landing, 0, &wanted);
    }
    return status;
}

smuck_status restate_settings(smuck_part *unfolded, const smuck_part *written,
                              const score_form *form, size_t *total)
{
    part_settings settings = {written->settings[SMUCK_PART_PROGRAM]};
    direction_list marks = {0};
    smuck_status status = directions_gather(&marks, written, ~0U);
    ARRAY_EACH (each, marks) {
        if (mark_persists(&each->mark) && !add_change(&settings, each, form)) {
            status = SMUCK_ERROR_MEMORY;
        }
    }
    ARRAY_FREE(marks);
    size_t next = 0;
    EACH_CHILD (measure, unfolded->measures) {
        if (!status && (measure->origin != next || form_starts_later_ending(form, next))) {
            status = restate(&settings, measure, form, total);
        }
        pass_through(&settings, smuck_part_measure(written, measure->origin));
        next = measure->origin + 1;
    }
    for (size_t i = 0; i < settings.count; i++) {
        ARRAY_FREE(settings.all[i].changes);
        ARRAY_FREE(settings.all[i].lasting);
    }
    return status;
}
