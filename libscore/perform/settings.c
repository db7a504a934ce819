/* After a jump, the key, the clef, the pedal and the like are those of the place landed on. */
#include "directions.h"
#include "unfolding.h"

#include <score/beat_math.h>

/** Further settings are not restated. A real part has a few dozen at most. */
enum { MAX_SETTINGS = 128 };

typedef struct {
    direction_list changes;
    direction_list lasting; /**< Those that a jump to a later place finds in force. */
    const direction *now;   /**< Null while it is as at the start. */
} setting;

struct part_settings {
    const smuck_part *written;
    setting all[MAX_SETTINGS];
    size_t count;
};

/** Keys and clefs hold as printed. What is played in a first ending stays in it. */
static bool lasts(const direction *change, const score_form *form)
{
    const mark_kind kind = change->mark.kind;
    return kind == MARK_KEY || kind == MARK_CLEF || kind == MARK_TRANSPOSITION ||
           kind == MARK_OCTAVE_LINE || !form->measures[change->measure].in_early_ending;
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

part_settings *part_settings_new(const smuck_part *written, const score_form *form)
{
    part_settings *settings = calloc(1, sizeof *settings);
    direction_list marks = {0};
    bool fits = settings && !directions_gather(&marks, written, ~0U);
    for (size_t i = 0; fits && i < marks.count; i++) {
        fits = !mark_persists(&marks.items[i].mark) || add_change(settings, &marks.items[i], form);
    }
    ARRAY_FREE(marks);
    if (!fits) {
        part_settings_free(settings);
        return NULL;
    }
    settings->written = written;
    return settings;
}

void part_settings_free(part_settings *settings)
{
    for (size_t i = 0; settings && i < settings->count; i++) {
        ARRAY_FREE(settings->all[i].changes);
        ARRAY_FREE(settings->all[i].lasting);
    }
    free(settings);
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

void part_settings_pass(part_settings *settings, size_t index)
{
    const smuck_measure *measure = smuck_part_measure(settings->written, index);
    for (size_t i = 0; measure && measure->marks.count > 0 && i < settings->count; i++) {
        const direction *change = last_change(&settings->all[i].changes, index + 1, false);
        if (change && change->measure == index) {
            settings->all[i].now = change;
        }
    }
}

/** What `change` sets, or for null what holds before any mark. */
static score_mark value_of(const part_settings *settings, const setting *of,
                           const direction *change)
{
    score_mark mark = change ? change->mark
                             : mark_before_any(&of->changes.items[0].mark,
                                               settings->written->settings[SMUCK_PART_PROGRAM]);
    mark.onset = BEAT_ZERO;
    return mark;
}

smuck_status part_settings_restate(part_settings *settings, smuck_measure *landing, size_t *added)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < settings->count; i++) {
        setting *of = &settings->all[i];
        const direction *there = last_change(&of->lasting, landing->origin, true);
        const score_mark wanted = value_of(settings, of, there);
        const score_mark now = value_of(settings, of, of->now);
        if (marks_agree(&wanted, &now) || (there && there->measure == landing->origin)) {
            continue;
        }
        of->now = there;
        *added += text_weight(wanted.text);
        /* It goes before the measure's own marks, so that those override it. */
        status = measure_insert_mark(landing, 0, &wanted);
    }
    return status;
}
