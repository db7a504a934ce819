/* Under a beat repeat sign, each beat that has no notes gets those of the last one that had. */
#include "directions.h"
#include "place.h"
#include "unfolding.h"

#include <score/beat_math.h>
#include <score/limits.h>

typedef struct {
    smuck_part *part;
    size_t total;
    ARRAY(smuck_note *) notes; /**< Those of one staff as they were written, rests too, by time. */
    smuck_status status;
} staff_filler;

static int compare_notes(const void *a, const void *b)
{
    const smuck_note *first = *(smuck_note *const *)a;
    const smuck_note *second = *(smuck_note *const *)b;
    const int by_time = smuck_beat_compare(smuck_note_position(first), smuck_note_position(second));
    return by_time ? by_time : ORDER_OF(first->id, second->id);
}

static size_t first_from(const staff_filler *staff, smuck_beat position)
{
    return ARRAY_SEARCH(note, staff->notes, beat_less(smuck_note_position(*note), position));
}

static void copy_note(staff_filler *staff, const smuck_note *note, smuck_beat later)
{
    smuck_note model = *note;
    model.onset = smuck_beat_add(smuck_note_position(note), later);
    smuck_measure *measure = part_locate(staff->part, &model.onset);
    staff->total += note_weight(note);
    staff->status = staff->total > LIMIT_NOTES
                        ? SMUCK_ERROR_LIMIT
                        : measure_add_keeping_id(measure, smuck_note_copy(&model));
}

/** The rests that stood for the copies lose their length, and are removed afterwards. */
static void fill_span(staff_filler *staff, smuck_beat start, smuck_beat end, smuck_beat beat)
{
    smuck_beat figure = smuck_beat_subtract(start, beat);
    for (; !staff->status && beat_less(start, end); start = smuck_beat_add(start, beat)) {
        const size_t first = first_from(staff, start);
        const size_t last = first_from(staff, smuck_beat_add(start, beat));
        bool is_silent = true;
        for (size_t i = first; i < last; i++) {
            is_silent &= staff->notes.items[i]->rest;
        }
        figure = is_silent ? figure : start;
        for (size_t i = first; is_silent && i < last; i++) {
            staff->notes.items[i]->length = BEAT_ZERO;
        }
        const size_t figure_end = first_from(staff, smuck_beat_add(figure, beat));
        for (size_t i = first_from(staff, figure); is_silent && !staff->status && i < figure_end;
             i++) {
            copy_note(staff, staff->notes.items[i], smuck_beat_subtract(start, figure));
        }
        staff->status = ++staff->total > LIMIT_NOTES ? SMUCK_ERROR_LIMIT : staff->status;
    }
}

static void fill_staff(staff_filler *staff, const direction_list *signs, int number)
{
    staff->notes.count = 0;
    PART_EACH_NOTE (note, staff->part) {
        if (note->staff == number && !ARRAY_PUSH(staff->notes, note)) {
            staff->status = SMUCK_ERROR_MEMORY;
        }
    }
    ARRAY_SORT(staff->notes, compare_notes);
    const direction *open = NULL;
    for (size_t i = 0; staff->notes.count > 0 && i <= signs->count; i++) {
        const direction *sign = i < signs->count ? &signs->items[i] : NULL;
        if (sign && sign->mark.staff >= 0 && sign->mark.staff != number) {
            continue;
        }
        const smuck_beat beat = open ? smuck_beat_from_double(open->mark.value) : BEAT_ZERO;
        if (beat.numerator > 0) {
            fill_span(staff, open->position, sign ? sign->position : smuck_part_length(staff->part),
                      beat);
        }
        open = sign;
    }
}

static void remove_emptied_rests(smuck_measure *measure)
{
    size_t kept = 0;
    EACH_CHILD (note, measure->notes) {
        if (note->rest && note->length.numerator == 0) {
            smuck_note_free(note);
        } else {
            measure->notes.items[kept++] = note;
        }
    }
    measure->notes.count = kept;
    /* Erasing nothing finds the end of the notes again. */
    smuck_measure_erase(measure, 0, 0);
}

smuck_status fill_beat_repeats(smuck_part *part, size_t *total, smuck_error *error)
{
    if (!part_has_mark(part, MARK_BEAT_REPEAT)) {
        return SMUCK_OK;
    }
    EACH_CHILD (measure, part->measures) {
        measure->length_is_set = true;
    }
    direction_list signs = {0};
    staff_filler staff = {
        part, *total, {0}, directions_gather(&signs, part, KIND_BIT(MARK_BEAT_REPEAT))};
    for (int number = 0; !staff.status && number < LIMIT_STAVES; number++) {
        fill_staff(&staff, &signs, number);
    }
    EACH_CHILD (measure, part->measures) {
        remove_emptied_rests(measure);
    }
    const smuck_status status =
        staff.status == SMUCK_ERROR_LIMIT
            ? fail_for_notes(part->measures.items[signs.items[0].measure], error)
            : smuck_check(error, staff.status);
    *total = staff.total;
    ARRAY_FREE(signs);
    ARRAY_FREE(staff.notes);
    return status;
}
