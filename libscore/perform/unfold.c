#include "place.h"
#include "unfolding.h"

#include <score/beat_math.h>
#include <score/limits.h>

#include <math.h>

size_t text_weight(const char *text)
{
    return 1 + (text ? strlen(text) / sizeof(smuck_note) : 0);
}

size_t note_weight(const smuck_note *note)
{
    if (!note->extras) {
        return 1;
    }
    size_t weight = text_weight(note->extras->text) + note->extras->numbers.count / 16;
    ARRAY_EACH (syllable, note->extras->lyrics) {
        weight += text_weight(syllable->text);
    }
    return weight;
}

/** A measure counts as three notes, and marks and events as one, which is what they cost. */
static size_t measure_weight(const smuck_measure *measure)
{
    size_t weight = 1 + text_weight(measure->label) + text_weight(measure->text);
    EACH_CHILD (note, measure->notes) {
        weight += note_weight(note);
    }
    ARRAY_EACH (mark, measure->marks) {
        weight += text_weight(mark->text);
    }
    ARRAY_EACH (event, measure->events) {
        weight += 1 + event->size / sizeof(smuck_note);
    }
    return weight;
}

/** Refuses a score that would be too large before any of it is made. */
static smuck_status weigh(const smuck_score *written, const score_form *form, size_t *total,
                          smuck_error *error)
{
    ARRAY_EACH (index, form->route) {
        EACH_CHILD (part, written->parts) {
            const smuck_measure *measure = smuck_part_measure(part, *index);
            *total += measure ? measure_weight(measure) : 3;
            if (*total > LIMIT_NOTES) {
                return fail_for_notes(form->guide->measures.items[*index], error);
            }
        }
    }
    return SMUCK_OK;
}

static bool is_unfolded(const score_mark *mark)
{
    const mark_kind kind = mark_meaning(mark).kind;
    return kind == MARK_MEASURE_REPEAT || kind == MARK_BEAT_REPEAT || is_form_mark(kind) ||
           (kind == MARK_WORDS && mark->text && words_repeat_count(mark->text) &&
            !words_are_played(mark->text));
}

/** Gives a copy of the written measure `origin` that index in place of its signs of form. */
static void strip_form(smuck_measure *measure, size_t origin)
{
    measure->origin = origin;
    const closing_barline closing = measure->closing;
    measure->opening = (opening_barline){
        .implicit = measure->opening.implicit,
        .style = measure->opening.repeat ? BAR_REGULAR : measure->opening.style,
    };
    measure->closing = (closing_barline){
        .fermata = closing.fermata,
        .style = closing.repeat ? BAR_LIGHT_LIGHT : closing.style,
    };
    measure_remove_marks(measure, is_unfolded);
}

/** Across a jump, a tie holds only if both its ends are there. */
static void mend_ties(const smuck_measure *left, const smuck_measure *landing)
{
    enum { STARTS = 1, STOPS = 2 };
    uint8_t ends[128] = {0};
    EACH_CHILD (note, landing->notes) {
        if (note->notation.tie_stop && note->onset.numerator == 0) {
            ends[lround(note->pitch)] |= STOPS;
        }
    }
    EACH_CHILD (note, left->notes) {
        if (note->notation.tie_start && !beat_less(note_end(note), left->length)) {
            uint8_t *end = &ends[lround(note->pitch)];
            note->notation.tie_start = *end & STOPS;
            *end |= STARTS;
        }
    }
    EACH_CHILD (note, landing->notes) {
        if (note->onset.numerator == 0 && !(ends[lround(note->pitch)] & STARTS)) {
            note->notation.tie_stop = false;
        }
    }
}

/** A part that has ended rests while the others play on. */
static smuck_measure *copy_measure(const smuck_part *part, const score_form *form, size_t index)
{
    const smuck_measure *common = form->guide->measures.items[index];
    smuck_measure *copy = index < part->measures.count
                              ? smuck_measure_copy(part->measures.items[index])
                              : measure_copy_empty(common);
    if (copy) {
        if (!beat_equal(copy->length, common->length)) {
            smuck_measure_set_length(copy, common->length);
        }
        strip_form(copy, index);
    }
    return copy;
}

static smuck_status unfold_part(smuck_part *out, const smuck_part *part, const score_form *form,
                                size_t *total)
{
    for (size_t i = 0; i < form->route.count; i++) {
        const size_t index = form->route.items[i];
        if (part_add_keeping_ids(out, copy_measure(part, form, index))) {
            return SMUCK_ERROR_MEMORY;
        }
        if (i > 0 && index != form->route.items[i - 1] + 1) {
            mend_ties(out->measures.items[i - 1], out->measures.items[i]);
        }
    }
    return restate_settings(out, part, form, total);
}

/** The index of the first tempo at or after `position`. */
static size_t first_tempo_from(const smuck_score *score, smuck_beat position)
{
    return ARRAY_SEARCH(step, score->tempi, beat_less(step->onset, position));
}

static double tempo_before(const smuck_score *score, smuck_beat position)
{
    const size_t index = first_tempo_from(score, position);
    return index > 0 ? score->tempi.items[index - 1].bpm : DEFAULT_BPM;
}

static smuck_status unfold_tempi(smuck_score *out, const score_form *form, const smuck_score *tempi,
                                 const smuck_score *landing_tempi)
{
    smuck_status status = SMUCK_OK;
    smuck_beat left_at = BEAT_ZERO;
    for (size_t i = 0; !status && i < form->route.count; i++) {
        const smuck_measure *from = form->guide->measures.items[form->route.items[i]];
        const smuck_beat onset = out->parts.items[0]->measures.items[i]->onset;
        const double landing = smuck_score_bpm_at(landing_tempi, smuck_beat_to_double(from->onset));
        const bool lands =
            !beat_equal(left_at, from->onset) || form_starts_later_ending(form, from->index);
        if (lands && landing != tempo_before(landing_tempi, left_at)) {
            status = smuck_score_set_tempo(out, onset, landing);
        }
        left_at = smuck_beat_add(from->onset, from->length);
        for (size_t t = first_tempo_from(tempi, from->onset);
             !status && t < tempi->tempi.count && beat_less(tempi->tempi.items[t].onset, left_at);
             t++) {
            const tempo_step *step = &tempi->tempi.items[t];
            const smuck_beat offset = smuck_beat_subtract(step->onset, from->onset);
            status = out->tempi.count >= LIMIT_MARKS
                         ? SMUCK_ERROR_LIMIT
                         : smuck_score_set_tempo(out, smuck_beat_add(onset, offset), step->bpm);
        }
    }
    return status == SMUCK_ERROR_ARGUMENT ? SMUCK_ERROR_OVERFLOW : status;
}

static smuck_score *copy_straight(const smuck_score *written, const smuck_score *tempi)
{
    smuck_score *out = smuck_score_copy(written);
    if (!out || !ARRAY_RESERVE(out->tempi, tempi->tempi.count)) {
        smuck_score_free(out);
        return NULL;
    }
    out->tempi.count = 0;
    ARRAY_EACH (step, tempi->tempi) {
        out->tempi.items[out->tempi.count++] = *step;
    }
    SCORE_EACH_MEASURE (measure, out) {
        strip_form(measure, measure->index);
    }
    return out;
}

smuck_score *unfold_along(const smuck_score *written, const score_form *form,
                          const smuck_score *tempi, const smuck_score *landing_tempi,
                          smuck_error *error)
{
    size_t total = 0;
    if (weigh(written, form, &total, error)) {
        return NULL;
    }
    smuck_score *out = form->measures ? score_copy_empty(written) : copy_straight(written, tempi);
    smuck_status status = out ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    if (out && form->measures) {
        for (size_t i = 0; !status && i < written->parts.count; i++) {
            const smuck_part *part = written->parts.items[i];
            status = smuck_score_add(out, part_copy_empty(part));
            status = status ? status : unfold_part(out->parts.items[i], part, form, &total);
        }
        for (size_t i = 0; !status && i < written->loose_events.count; i++) {
            status = score_add_loose_event(out, &written->loose_events.items[i]);
        }
        status = status ? status : unfold_tempi(out, form, tempi, landing_tempi);
    }
    if (smuck_check(error, status) || (form->measures && smuck_score_validate(out, error))) {
        smuck_score_free(out);
        return NULL;
    }
    return out;
}
