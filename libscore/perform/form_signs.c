/* Programs write the signs of form in every part or in the top one alone, so any part's count. */
#include "form.h"

#include <score/beat_math.h>

#include <limits.h>

static bool has_signs(const smuck_measure *measure)
{
    bool found = measure->opening.repeat || measure->opening.ending || measure->closing.repeat;
    ARRAY_EACH (mark, measure->marks) {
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
    signs->opens_repeat = opening->repeat;
    signs->ending = opening->ending;
}

static form_sign *sign_for(form_measure *signs, mark_kind kind)
{
    form_sign *const by_kind[] = {&signs->segno,     &signs->coda,    &signs->da_capo,
                                  &signs->dal_segno, &signs->to_coda, &signs->fine};
    return by_kind[kind - MARK_SEGNO];
}

static bool is_late(const score_mark *mark, const smuck_measure *measure)
{
    return 2 * smuck_beat_to_double(mark->onset) >= smuck_beat_to_double(measure->length);
}

static void add_sign(score_form *form, const smuck_measure *measure, const score_mark *mark,
                     bool in_data)
{
    /* A sign over a closing barline belongs to the measure after it. */
    const bool moves_on = (mark->kind == MARK_SEGNO || mark->kind == MARK_CODA) &&
                          mark->onset.numerator > 0 && !beat_less(mark->onset, measure->length) &&
                          (int)measure->index + 1 < form->count;
    form_sign *sign = sign_for(&form->measures[measure->index + moves_on], mark->kind);
    sign->present = sign->holds = true;
    sign->in_data |= in_data;
    sign->late = !moves_on && is_late(mark, measure);
    sign->passes |= (pass_set)mark->number;
    sign->name = mark->text ? mark->text : sign->name;
}

static void add_other_words(score_form *form, const smuck_measure *measure, const score_mark *mark)
{
    form_measure *signs = &form->measures[measure->index];
    const int times = words_repeat_count(mark->text);
    signs->times_in_words = times ? times : signs->times_in_words;
    signs->coda.holds |= mark->kind == MARK_REHEARSAL && words_form_sign(mark->text) == MARK_CODA;
    /* "Trio" may stand over the end of the measure before. */
    const form_heading heading = words_heading(mark->text);
    signs += heading == HEADING_TRIO && is_late(mark, measure) && ends_passage(signs) &&
             (int)measure->index + 1 < form->count;
    signs->heading = heading > signs->heading ? heading : signs->heading;
}

static void add_marks(score_form *form, const smuck_measure *measure)
{
    ARRAY_EACH (written, measure->marks) {
        const score_mark mark = mark_meaning(written);
        const bool is_words = written->kind == MARK_WORDS;
        if (is_form_mark(mark.kind)) {
            add_sign(form, measure, &mark, !is_words);
        } else if (written->text && (is_words || mark.kind == MARK_REHEARSAL)) {
            add_other_words(form, measure, written);
        }
        if (is_words && (mark.kind == MARK_DA_CAPO || mark.kind == MARK_DAL_SEGNO)) {
            form->measures[measure->index].terms |= words_jump_terms(written->text);
        }
    }
}

/** Where its section, or a measure next to it, has a sign in data, words only print that. */
static void prefer_data(score_form *form, mark_kind kind)
{
    for (int start = 0, end = 1; start < form->count; start = end++) {
        while (end < form->count && !form->measures[end].starts_section) {
            end++;
        }
        bool has_data = false;
        for (int i = start; i < end; i++) {
            has_data |= sign_for(&form->measures[i], kind)->in_data;
        }
        for (int i = start; i < end; i++) {
            form_sign *sign = sign_for(&form->measures[i], kind);
            const bool is_near =
                (i > 0 && sign_for(&form->measures[i - 1], kind)->in_data) ||
                (i + 1 < form->count && sign_for(&form->measures[i + 1], kind)->in_data);
            sign->holds &= sign->in_data || !(has_data || is_near);
        }
    }
}

/**
 * Long words such as "Menuetto da capo" often start a measure before their barline. That shows if
 * the next measure starts nothing, and closes a repeat or could never follow such a jump.
 */
static void move_early_jump(form_measure *measure, mark_kind kind)
{
    form_measure *next = &measure[1];
    form_sign *jump = sign_for(measure, kind);
    const bool runs_on = !ends_passage(measure) && !measure->closing.ending && !next->ending &&
                         !next->opens_repeat && !next->starts_section && !next->heading &&
                         !next->coda.holds && !has_jump(next);
    const bool closes = next->closing.repeat || measure->terms & (AL_FINE | NAMES_DANCE);
    if (jump->holds && !jump->in_data && !(measure->terms & AL_CODA) && runs_on &&
        ends_passage(next) && closes) {
        *sign_for(next, kind) = *jump;
        next->terms = measure->terms;
        jump->holds = false;
    }
}

smuck_status form_gather_signs(score_form *form, const smuck_score *written)
{
    bool found = false;
    SCORE_EACH_MEASURE (measure, written) {
        found |= has_signs(measure);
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
            .jump_ends_at = NOWHERE,
            .jump_endings = NOWHERE,
            .coda_at = NOWHERE,
        };
    }
    SCORE_EACH_MEASURE (measure, written) {
        add_barlines(&form->measures[measure->index], measure);
        add_marks(form, measure);
    }
    form_find_sections(form);
    for (mark_kind kind = MARK_SEGNO; kind <= MARK_FINE; kind++) {
        /* A coda has both: the sign where it is left for, and the word over its start. */
        if (kind != MARK_CODA) {
            prefer_data(form, kind);
        }
    }
    for (int i = 0; i + 1 < form->count; i++) {
        move_early_jump(&form->measures[i], MARK_DA_CAPO);
        move_early_jump(&form->measures[i], MARK_DAL_SEGNO);
    }
    return SMUCK_OK;
}
