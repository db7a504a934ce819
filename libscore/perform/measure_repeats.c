/* Files should write the music out under a measure or beat repeat. Some do not. */
#include "directions.h"
#include "place.h"
#include "unfolding.h"

#include <score/beat_math.h>
#include <score/limits.h>

typedef struct {
    smuck_part *part;
    ARRAY(smuck_note *) notes; /**< Those of one staff as they were written, rests too, by time. */
    size_t total;              /**< The weight of the copies in the whole score. */
    smuck_beat figure;         /**< Where the beat starts that was copied last, */
    smuck_beat filled_until;   /**< and where its copy ends, since a new sign may carry it on. */
    smuck_status status;
    smuck_error *error;
} filler;

static bool has_room(filler *fill, const smuck_measure *measure, size_t weight)
{
    fill->total += weight;
    if (!fill->status && fill->total > LIMIT_NOTES) {
        fill->status = fail_for_notes(measure, fill->error);
    }
    return !fill->status;
}

static void copy_note(filler *fill, smuck_note model, smuck_measure *measure, smuck_beat onset)
{
    model.onset = onset;
    if (measure == ARRAY_LAST(fill->part->measures)) {
        model.length = beat_min(model.length,
                                beat_max(BEAT_ZERO, smuck_beat_subtract(measure->length, onset)));
    }
    if (has_room(fill, measure, note_weight(&model))) {
        fill->status =
            smuck_check(fill->error, measure_add_keeping_id(measure, smuck_note_copy(&model)));
    }
}

/** What stood for the copies becomes a rest of no length, until remove_replaced(). */
static void replace(smuck_note *note)
{
    note->rest = true;
    note->length = BEAT_ZERO;
}

static void remove_replaced(smuck_measure *measure)
{
    size_t kept = 0;
    for (size_t i = 0; i < measure->notes.count; i++) {
        if (!measure->notes.items[i]->rest || measure->notes.items[i]->length.numerator > 0) {
            SWAP(measure->notes.items[kept], measure->notes.items[i]);
            kept++;
        }
    }
    smuck_measure_erase(measure, kept, measure->notes.count - kept);
}

/* Beats */

static int compare_notes(const void *a, const void *b)
{
    const smuck_note *first = *(smuck_note *const *)a;
    const smuck_note *second = *(smuck_note *const *)b;
    const int by_time = smuck_beat_compare(smuck_note_position(first), smuck_note_position(second));
    return by_time ? by_time : ORDER_OF(first->id, second->id);
}

static size_t first_from(const filler *fill, smuck_beat position)
{
    return ARRAY_SEARCH(note, fill->notes, beat_less(smuck_note_position(*note), position));
}

/** Gives each beat up to `end` that has only rests or slashes the last figure. */
static void repeat_beats(filler *fill, const direction *sign, smuck_beat end)
{
    /* In 2/2 or 3/8, a sign early in the measure shows that a shorter beat is meant. */
    smuck_beat beat = smuck_beat_from_double(sign->mark.value);
    beat = sign->mark.onset.numerator > 0 ? beat_min(beat, sign->mark.onset) : beat;
    smuck_beat figure = beat_equal(sign->position, fill->filled_until)
                            ? fill->figure
                            : smuck_beat_subtract(sign->position, beat);
    smuck_beat held_until = BEAT_ZERO;
    smuck_note *const *notes = fill->notes.items;
    for (smuck_beat start = sign->position;
         beat.numerator > 0 && beat_less(start, end) &&
         has_room(fill, part_measure_holding(fill->part, start), 1);
         start = smuck_beat_add(start, beat)) {
        const size_t first = first_from(fill, start);
        const size_t last = first_from(fill, smuck_beat_add(start, beat));
        for (size_t i = first; i < last; i++) {
            if (!notes[i]->rest && !note_is_slash(notes[i])) {
                figure = start;
                held_until = beat_max(
                    held_until, smuck_beat_add(smuck_note_position(notes[i]), notes[i]->length));
            }
        }
        const size_t from = first_from(fill, figure);
        const size_t to = first_from(fill, smuck_beat_add(figure, beat));
        if (from == to || beat_equal(figure, start) || beat_less(start, held_until)) {
            continue;
        }
        for (size_t i = first; i < last; i++) {
            replace(notes[i]);
        }
        for (size_t i = from; i < to; i++) {
            smuck_beat onset =
                smuck_beat_add(smuck_note_position(notes[i]), smuck_beat_subtract(start, figure));
            smuck_measure *measure = part_locate(fill->part, &onset);
            copy_note(fill, *notes[i], measure, onset);
        }
        fill->figure = figure;
        fill->filled_until = smuck_beat_add(start, beat);
    }
}

static void fill_staff_beats(filler *fill, const direction_list *signs, int staff)
{
    fill->notes.count = 0;
    fill->filled_until = smuck_beats(-1, 1);
    PART_EACH_NOTE (note, fill->part) {
        if (note->staff == staff && !ARRAY_PUSH(fill->notes, note)) {
            fill->status = smuck_check(fill->error, SMUCK_ERROR_MEMORY);
        }
    }
    ARRAY_SORT(fill->notes, compare_notes);
    const direction *open = NULL;
    ARRAY_EACH (sign, *signs) {
        if (fill->notes.count > 0 && (sign->mark.staff < 0 || sign->mark.staff == staff)) {
            if (open) {
                repeat_beats(fill, open, sign->position);
            }
            open = sign;
        }
    }
    if (open) {
        repeat_beats(fill, open, smuck_part_length(fill->part));
    }
}

static void fill_beats(filler *fill)
{
    direction_list signs = {0};
    fill->status =
        smuck_check(fill->error, directions_gather(&signs, fill->part, KIND_BIT(MARK_BEAT_REPEAT)));
    EACH_CHILD (measure, fill->part->measures) {
        measure->length_is_set = true;
    }
    for (int staff = 0; !fill->status && staff < LIMIT_STAVES; staff++) {
        fill_staff_beats(fill, &signs, staff);
    }
    EACH_CHILD (measure, fill->part->measures) {
        remove_replaced(measure);
    }
    ARRAY_FREE(signs);
}

/* Measures */

/** Gives a staff that has only rests the music of `source`. The top staff takes the chords too. */
static void repeat_measure(filler *fill, smuck_measure *measure, const smuck_measure *source,
                           size_t staff)
{
    EACH_CHILD (note, measure->notes) {
        if (note->staff == staff && !note->rest) {
            return;
        }
    }
    EACH_CHILD (note, measure->notes) {
        if (note->staff == staff) {
            replace(note);
        }
    }
    remove_replaced(measure);
    EACH_CHILD (note, source->notes) {
        if (note->staff == staff &&
            (note->notation.grace || beat_less(note->onset, measure->length))) {
            copy_note(fill, *note, measure, note->onset);
        }
    }
    const bool takes_chords = staff == 0 && !measure_has_mark(measure, MARK_CHORD_SYMBOL);
    ARRAY_EACH (mark, source->marks) {
        if (takes_chords && mark->kind == MARK_CHORD_SYMBOL &&
            beat_less(mark->onset, measure->length) &&
            has_room(fill, measure, text_weight(mark->text))) {
            fill->status = smuck_check(fill->error, measure_add_mark(measure, mark));
        }
    }
}

static void fill_measures(filler *fill)
{
    size_t back[LIMIT_STAVES] = {0}; /* How far each staff looks for its music; 0 for its own. */
    EACH_CHILD (measure, fill->part->measures) {
        for (size_t staff = 0; !fill->status && staff < LIMIT_STAVES; staff++) {
            ARRAY_EACH (mark, measure->marks) {
                if (mark->kind == MARK_MEASURE_REPEAT &&
                    (mark->staff < 0 || (size_t)mark->staff == staff)) {
                    back[staff] = mark->number > 0 ? (size_t)mark->number : 0;
                }
            }
            if (back[staff] > 0 && back[staff] <= measure->index) {
                repeat_measure(fill, measure,
                               fill->part->measures.items[measure->index - back[staff]], staff);
            }
        }
    }
}

smuck_status fill_measure_repeats(smuck_score *score, smuck_error *error)
{
    filler fill = {.error = error};
    EACH_CHILD (part, score->parts) {
        fill.part = part;
        if (!fill.status && part_has_mark(part, MARK_BEAT_REPEAT)) {
            fill_beats(&fill);
        }
        if (part_has_mark(part, MARK_MEASURE_REPEAT)) {
            fill_measures(&fill);
        }
    }
    ARRAY_FREE(fill.notes);
    return fill.status;
}
