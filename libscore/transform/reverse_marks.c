/* Marks are taken from the last to the first. Each goes to where its hold used to end. */
#include "contents.h"
#include "perform/directions.h"
#include "perform/words.h"
#include "reverse_signs.h"

#include <score/beat_math.h>

/** Something that marks set, such as the key of a staff. */
typedef struct {
    const direction *earliest; /**< Of those that have been taken. */
    smuck_beat until;          /**< Where the hold of the mark before that ends. */
} setting;

typedef struct {
    smuck_part *backward;
    const smuck_part *forward;
    smuck_beat length;
    setting settings[MAX_SETTINGS];
    size_t count;
} reversal;

/** Puts `mark` at the mirror image of `position`. */
static smuck_status put(const reversal *work, score_mark mark, smuck_beat position)
{
    mark.onset = beat_max(BEAT_ZERO, smuck_beat_subtract(work->length, position));
    return measure_add_mark(part_locate(work->backward, &mark.onset), &mark);
}

/** For a sforzando, or a dynamic that a swell leaves at once: it stays with its note. */
static smuck_status put_on_note(const reversal *work, const direction *dynamic)
{
    EACH_CHILD (note, work->forward->measures.items[dynamic->measure]->notes) {
        if (beat_equal(note->onset, dynamic->mark.onset) && note->length.numerator > 0 &&
            (dynamic->mark.staff < 0 || dynamic->mark.staff == note->staff)) {
            return put(work, dynamic->mark, smuck_beat_add(dynamic->position, note->length));
        }
    }
    return put(work, dynamic->mark, dynamic->position);
}

static bool is_line(mark_kind kind)
{
    return kind == MARK_PEDAL || kind == MARK_OCTAVE_LINE;
}

static smuck_status reverse_setting(reversal *work, const direction *change)
{
    const score_mark *mark = &change->mark;
    size_t i = 0;
    while (i < work->count && !marks_set_the_same(&work->settings[i].earliest->mark, mark)) {
        i++;
    }
    const bool is_last = i == work->count;
    const smuck_beat until = is_last ? work->length : work->settings[i].until;
    if (i < MAX_SETTINGS) {
        work->settings[i] = (setting){change, change->position};
        work->count += is_last;
    }
    if (is_line(mark->kind) && is_last && mark->value == 0) {
        return SMUCK_OK;
    }
    if (beat_less(change->position, until) || !mark_persists(mark) || is_line(mark->kind)) {
        return put(work, *mark, until);
    }
    return mark->kind == MARK_DYNAMIC ? put_on_note(work, change) : SMUCK_OK;
}

/** A swell that led from p to f now leads from f to p, so the p belongs at its far end. */
static smuck_status reverse_swell(reversal *work, const direction *swell, double change)
{
    smuck_beat end = smuck_beat_is_valid(swell->end)
                         ? swell->end
                         : measures_later(work->forward, swell->measure, swell->position, 2);
    const smuck_beat soon =
        measures_later(work->forward, smuck_part_measure_at(work->forward, end), end, 1);
    for (setting *each = work->settings; each < work->settings + work->count; each++) {
        const direction *goal = each->earliest;
        if (goal->mark.kind == MARK_DYNAMIC && beat_less(swell->position, goal->position) &&
            !beat_less(soon, goal->position) && beat_equal(each->until, goal->position) &&
            (goal->mark.staff == swell->mark.staff || goal->mark.staff < 0 ||
             swell->mark.staff < 0)) {
            each->until = swell->position;
            end = beat_min(end, goal->position);
        }
    }
    score_mark mark = {MARK_HAIRPIN, .staff = swell->mark.staff, .value = change > 0 ? -1 : 1,
                       .number = swell->mark.number, .placement = swell->mark.placement};
    const smuck_status status = put(work, mark, end);
    mark.value = 0;
    return status ? status : put(work, mark, swell->position);
}

static double swell_of(const direction *entry)
{
    return entry->mark.kind == MARK_HAIRPIN                 ? entry->mark.value
           : entry->mark.kind == MARK_WORDS && entry->words ? words_swell(entry->words)
                                                            : 0;
}

/** The marks at one position. Swells go first, since they come after the dynamic there. */
static smuck_status reverse_place(reversal *work, const direction *first, size_t count)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = count; !status && i-- > 0;) {
        const double change = swell_of(&first[i]);
        status = change != 0 ? reverse_swell(work, &first[i], change) : SMUCK_OK;
    }
    for (size_t i = count; !status && i-- > 0;) {
        const score_mark *mark = &first[i].mark;
        if (mark->kind == MARK_DYNAMIC && mark->value == 0) {
            status = put_on_note(work, &first[i]);
        } else if (swell_of(&first[i]) == 0) {
            status = reverse_setting(work, &first[i]);
        }
    }
    return status;
}

/** What was played before the first mark of a kind now comes after its last, and needs one. */
static smuck_status restore_defaults(const reversal *work)
{
    const smuck_beat entrance = part_entrance(work->forward);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < work->count; i++) {
        const direction *first = work->settings[i].earliest;
        const score_mark usual =
            mark_before_any(&first->mark, work->forward->settings[SMUCK_PART_PROGRAM]);
        if (mark_persists(&first->mark) && usual.kind != MARK_TUNING &&
            !marks_agree(&usual, &first->mark) &&
            (is_line(usual.kind) || beat_less(entrance, first->position))) {
            status = put(work, usual, work->settings[i].until);
        }
    }
    return status;
}

smuck_status reverse_marks(smuck_part *backward, const smuck_part *forward)
{
    reversal work = {backward, forward, smuck_part_length(forward)};
    direction_list marks = {0};
    smuck_status status = directions_gather(&marks, forward, ~0U);
    for (size_t end = marks.count, start = end; !status && end > 0; end = start) {
        while (start > 0 &&
               beat_equal(marks.items[start - 1].position, marks.items[end - 1].position)) {
            start--;
        }
        status = reverse_place(&work, marks.items + start, end - start);
    }
    status = status ? status : restore_defaults(&work);
    ARRAY_FREE(marks);
    return status;
}
