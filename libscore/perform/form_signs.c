/* Programs write the signs of form in every part or in the top one alone, so any part's count. */
#include "form.h"

#include <score/beat_math.h>

#include <limits.h>

static bool has_signs(const smuck_measure *measure, unsigned *marked_kinds)
{
    bool found = measure->opening.repeat || measure->opening.ending || measure->closing.repeat;
    ARRAY_EACH (mark, measure->marks) {
        *marked_kinds |= KIND_BIT(mark->kind);
        found |= is_form_mark(mark_meaning(mark).kind);
    }
    return found;
}

static void add_barlines(form_measure *signs, const smuck_measure *measure)
{
    opening_barline *opening = &signs->opening;
    closing_barline *closing = &signs->closing;
    opening->repeat |= measure->opening.repeat;
    opening->ending = opening->ending ? opening->ending : measure->opening.ending;
    closing->repeat |= measure->closing.repeat;
    closing->after_jump |= measure->closing.after_jump;
    closing->times = closing->times ? closing->times : measure->closing.times;
    closing->ending = closing->ending ? closing->ending : measure->closing.ending;
    closing->style = closing->style ? closing->style : measure->closing.style;
}

static form_sign *sign_for(form_measure *signs, mark_kind kind)
{
    form_sign *const by_kind[] = {&signs->segno,     &signs->coda,    &signs->da_capo,
                                  &signs->dal_segno, &signs->to_coda, &signs->fine};
    return by_kind[kind - MARK_SEGNO];
}

static void add_marks(score_form *form, const smuck_measure *measure, unsigned marked_kinds)
{
    ARRAY_EACH (written, measure->marks) {
        const score_mark mark = mark_meaning(written);
        const bool is_words = written->kind == MARK_WORDS;
        if (!is_form_mark(mark.kind)) {
            continue;
        }
        form_measure *signs = &form->measures[measure->index];
        if (is_words && (mark.kind == MARK_DA_CAPO || mark.kind == MARK_DAL_SEGNO)) {
            signs->terms = words_jump_terms(written->text);
        }
        /* A sign over a closing barline belongs to the measure after it. */
        if ((mark.kind == MARK_SEGNO || mark.kind == MARK_CODA) && mark.onset.numerator > 0 &&
            !beat_less(mark.onset, measure->length) && (int)measure->index + 1 < form->count) {
            signs++;
        }
        /* Where a file says in data what to do, its words only print that. A coda has both. */
        form_sign *sign = sign_for(signs, mark.kind);
        if (!is_words || !(marked_kinds & KIND_BIT(mark.kind)) || mark.kind == MARK_CODA) {
            *sign = (form_sign){true, sign->passes | (pass_set)mark.number,
                                mark.text ? mark.text : sign->name};
        }
    }
}

static long number_of(const smuck_measure *measure)
{
    char *end = NULL;
    const long number = strtol(smuck_measure_label(measure), &end, 10);
    return measure->label && !*end ? number : LONG_MIN;
}

/** Whether the numbers start again at `index`: with 1, or with a pickup to it. */
static bool numbers_restart(const smuck_part *part, size_t index)
{
    const long number = number_of(part->measures.items[index]);
    const smuck_measure *next = smuck_part_measure(part, index + 1);
    return number_of(part->measures.items[index - 1]) > 1 &&
           (number == 1 || (number < 1 && next && number_of(next) == 1));
}

/** A movement starts after a final barline, or after any special one if the numbers start again. */
static void find_movements(score_form *form)
{
    form->measures[0].starts_movement = true;
    for (int i = 1; i < form->count; i++) {
        const closing_barline *before = &form->measures[i - 1].closing;
        form->measures[i].starts_movement =
            (before->style == BAR_LIGHT_HEAVY && !before->repeat) ||
            (before->style != BAR_REGULAR && numbers_restart(form->guide, (size_t)i));
    }
}

smuck_status form_gather_signs(score_form *form, const smuck_score *written)
{
    unsigned marked_kinds = 0;
    bool found = false;
    SCORE_EACH_MEASURE (measure, written) {
        found |= has_signs(measure, &marked_kinds);
    }
    if (!found) {
        return SMUCK_OK;
    }
    const size_t count = form->guide->measures.count;
    form->measures = count < INT_MAX ? malloc(count * sizeof *form->measures) : NULL;
    if (!form->measures) {
        return SMUCK_ERROR_MEMORY;
    }
    form->count = (int)count;
    for (int i = 0; i < form->count; i++) {
        form->measures[i] = (form_measure){
            .repeat_to = NOWHERE,
            .jump_to = NOWHERE,
            .coda_at = NOWHERE,
            .next = i + 1,
            .first_ending = NOWHERE,
            .after_ending = NOWHERE,
        };
    }
    SCORE_EACH_MEASURE (measure, written) {
        add_barlines(&form->measures[measure->index], measure);
        add_marks(form, measure, marked_kinds);
    }
    find_movements(form);
    return SMUCK_OK;
}
