/*
 * A chord is struck at its symbol and again at each barline, or in the rhythm of the slashes where
 * a measure has them. The part is written, not played out, so it takes the repeats with the others.
 */
#include "chord_part.h"

#include "sounding.h"

#include <score/beat_math.h>
#include <score/limits.h>

#define CHORD_PART_NAME "Chords"

/** A little under an unmarked note's, since it accompanies. */
#define CHORD_VELOCITY 0.5

enum { UPPER_STAFF, BASS_STAFF };

/** A chord symbol or a slash. */
typedef struct {
    smuck_beat position;
    size_t order;
    const score_mark *symbol;
    const smuck_note *slash;
} chart_sign;

typedef ARRAY(chart_sign) sign_list;

typedef struct {
    sign_list symbols;
    sign_list slashes;
    size_t next_symbol;
    size_t next_slash;
    voicing sounding;
    voicing before_endings;
    size_t note_count;
    smuck_note *struck[SMUCK_MOST_TONES]; /**< The upper notes of the last slash. */
    size_t struck_count;
    smuck_status status;
} chart_reader;

const smuck_measure *first_chord_symbol(const smuck_score *score)
{
    SCORE_EACH_MEASURE (measure, score) {
        if (measure_has_mark(measure, MARK_CHORD_SYMBOL)) {
            return measure;
        }
    }
    return NULL;
}

static bool has_notes(const smuck_part *part)
{
    PART_EACH_NOTE (note, part) {
        if (note_sounds(note) && !note_is_slash(note)) {
            return true;
        }
    }
    return false;
}

bool is_chart(const smuck_score *score)
{
    bool found = false;
    EACH_CHILD (part, score->parts) {
        found = found || has_notes(part);
    }
    return !found;
}

bool has_chord_part(const smuck_score *score)
{
    bool found = false;
    EACH_CHILD (part, score->parts) {
        found |= strcmp(smuck_part_name(part), CHORD_PART_NAME) == 0 && has_notes(part);
    }
    return found;
}

static int compare_signs(const void *a, const void *b)
{
    const chart_sign *first = a;
    const chart_sign *second = b;
    const int by_time = smuck_beat_compare(first->position, second->position);
    return by_time ? by_time : ORDER_OF(first->order, second->order);
}

/** Several symbols at one place on one staff share the time up to the next, or to the barline. */
static bool gather_symbols(sign_list *symbols, const smuck_measure *measure)
{
    const size_t first = symbols->count;
    ARRAY_EACH (mark, measure->marks) {
        if (mark->kind == MARK_CHORD_SYMBOL &&
            (symbols->count == first || mark->staff == ARRAY_LAST(*symbols).symbol->staff ||
             !beat_equal(mark->onset, ARRAY_LAST(*symbols).symbol->onset)) &&
            !ARRAY_PUSH(*symbols, (chart_sign){.order = symbols->count, .symbol = mark})) {
            return false;
        }
    }
    for (size_t i = first, end = first; i < symbols->count; i = end) {
        const smuck_beat onset = symbols->items[i].symbol->onset;
        while (end < symbols->count && beat_equal(symbols->items[end].symbol->onset, onset)) {
            end++;
        }
        const smuck_beat span = smuck_beat_subtract(
            end < symbols->count ? symbols->items[end].symbol->onset : measure->length, onset);
        for (size_t j = i; j < end; j++) {
            const smuck_beat share = smuck_beats((int64_t)(j - i), (int64_t)(end - i));
            symbols->items[j].position = smuck_beat_add(smuck_beat_add(measure->onset, onset),
                                                        smuck_beat_multiply(span, share));
        }
    }
    return true;
}

/** Sorts the signs, and of those at one place keeps the top part's. */
static void keep_one_at_each_place(sign_list *signs)
{
    ARRAY_SORT(*signs, compare_signs);
    size_t kept = 0;
    ARRAY_EACH (sign, *signs) {
        if (kept == 0 || !beat_equal(sign->position, signs->items[kept - 1].position)) {
            signs->items[kept++] = *sign;
        }
    }
    signs->count = kept;
}

static bool gather_signs(chart_reader *chart, const smuck_score *score, const smuck_part *guide)
{
    bool fits = true;
    SCORE_EACH_MEASURE (measure, score) {
        fits = fits && gather_symbols(&chart->symbols, measure);
    }
    PART_EACH_NOTE (note, guide) {
        if (note_is_slash(note) && !note->notation.grace) {
            fits &= ARRAY_PUSH(chart->slashes, (chart_sign){smuck_note_position(note),
                                                            chart->slashes.count, .slash = note});
        }
    }
    keep_one_at_each_place(&chart->symbols);
    keep_one_at_each_place(&chart->slashes);
    return fits;
}

static smuck_note *add_tone(chart_reader *chart, smuck_measure *measure, smuck_note model,
                            smuck_spelling tone)
{
    if (chart->status || ++chart->note_count > LIMIT_NOTES) {
        chart->status = chart->status ? chart->status : SMUCK_ERROR_LIMIT;
        return NULL;
    }
    model.velocity = CHORD_VELOCITY;
    model.voice = model.staff;
    smuck_note *note = smuck_note_copy(&model);
    if (note) {
        smuck_note_set_spelling(note, tone);
    }
    chart->status = smuck_measure_add(measure, note);
    return chart->status ? NULL : note;
}

static void strike_upper(chart_reader *chart, smuck_measure *measure, smuck_note model)
{
    chart->struck_count = chart->sounding.upper.count;
    for (size_t i = 0; i < chart->struck_count; i++) {
        model.notation.chord = i > 0;
        chart->struck[i] = add_tone(chart, measure, model, chart->sounding.upper.tones[i]);
    }
}

/** A slash that is tied over holds the chord, unless that has changed. */
static void follow_slash(chart_reader *chart, smuck_measure *measure, const chart_sign *sign)
{
    const smuck_note *slash = sign->slash;
    const bool is_tied = slash->notation.tie_stop && chart->struck_count > 0;
    for (size_t i = 0; !chart->status && is_tied && i < chart->struck_count; i++) {
        chart->struck[i]->notation.tie_start = true;
    }
    strike_upper(chart, measure,
                 (smuck_note){.onset = smuck_beat_subtract(sign->position, measure->onset),
                              .length = slash->length,
                              .notation = {.signs = slash->notation.signs, .tie_stop = is_tied}});
}

static bool comes_before(const sign_list *signs, size_t index, smuck_beat position)
{
    return index < signs->count && beat_less(signs->items[index].position, position);
}

static void fill_measure(chart_reader *chart, smuck_measure *measure)
{
    if (measure->opening.ending & 1) {
        chart->before_endings = chart->sounding;
    } else if (measure->opening.ending) {
        chart->sounding = chart->before_endings;
        chart->struck_count = 0;
    }
    const smuck_beat barline = smuck_beat_add(measure->onset, measure->length);
    const bool has_slashes = comes_before(&chart->slashes, chart->next_slash, barline);
    const sign_list *symbols = &chart->symbols;
    for (smuck_beat start = measure->onset; !chart->status && beat_less(start, barline);) {
        for (; chart->next_symbol < symbols->count &&
               !beat_less(start, symbols->items[chart->next_symbol].position);
             chart->next_symbol++) {
            chart->sounding =
                voice_chord(symbols->items[chart->next_symbol].symbol, &chart->sounding);
            chart->struck_count = 0;
        }
        const smuck_beat end = comes_before(symbols, chart->next_symbol, barline)
                                   ? symbols->items[chart->next_symbol].position
                                   : barline;
        smuck_note model = {.onset = smuck_beat_subtract(start, measure->onset),
                            .length = smuck_beat_subtract(end, start)};
        if (!has_slashes) {
            strike_upper(chart, measure, model);
        }
        while (comes_before(&chart->slashes, chart->next_slash, end)) {
            follow_slash(chart, measure, &chart->slashes.items[chart->next_slash++]);
        }
        model.staff = BASS_STAFF;
        if (chart->sounding.upper.count > 0) {
            add_tone(chart, measure, model, chart->sounding.bass);
        }
        start = end;
    }
}

/** The chords take the barlines, the keys and the dynamics of the part that has the symbols. */
static smuck_status add_measure_like(smuck_part *part, const smuck_measure *model)
{
    const unsigned followed = KIND_BIT(MARK_KEY) | KIND_BIT(MARK_DYNAMIC) | KIND_BIT(MARK_HAIRPIN);
    smuck_measure *measure = measure_new_in_meter(model->meter, model->length);
    smuck_status status = smuck_part_add(part, measure);
    if (!status) {
        measure->opening = model->opening;
        measure->closing = model->closing;
        status = text_assign(&measure->label, model->label);
    }
    ARRAY_EACH (mark, model->marks) {
        if (!status && KIND_BIT(mark->kind) & followed && mark->staff <= 0) {
            score_mark copy = *mark;
            copy.staff = -1;
            status = measure_add_mark(measure, &copy);
        }
    }
    return status;
}

smuck_status add_chord_part(smuck_score *score)
{
    const smuck_part *guide = first_chord_symbol(score)->part;
    smuck_part *part = smuck_part_new();
    chart_reader chart = {.status = smuck_score_add(score, part)};
    if (!chart.status) {
        chart.status = gather_signs(&chart, score, guide)
                           ? smuck_part_set_name(part, CHORD_PART_NAME)
                           : SMUCK_ERROR_MEMORY;
    }
    for (size_t i = 0; !chart.status && i < guide->measures.count; i++) {
        chart.status = add_measure_like(part, guide->measures.items[i]);
        if (!chart.status) {
            fill_measure(&chart, part->measures.items[i]);
        }
    }
    ARRAY_FREE(chart.symbols);
    ARRAY_FREE(chart.slashes);
    return chart.status;
}
