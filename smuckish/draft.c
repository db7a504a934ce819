#include "draft.h"

#include <score/beat_math.h>

static int compare_signs(const void *a, const void *b)
{
    const timed_sign *first = a;
    const timed_sign *second = b;
    const int by_time = smuck_beat_compare(first->position, second->position);
    return by_time ? by_time : ORDER_OF(first->order, second->order);
}

void signs_sort(sign_list *signs)
{
    ARRAY_SORT(*signs, compare_signs);
}

smuck_note *draft_note(const smuck_spelling *spelling, smuck_beat length, double velocity)
{
    smuck_note *note = smuck_note_new_rest(length);
    if (note) {
        note->velocity = velocity;
        note->notation.own_velocity = true;
        note->rest = !spelling || smuck_note_set_spelling(note, *spelling);
    }
    return note;
}

smuck_status measure_add_key(smuck_measure *measure, smuck_beat onset, key_signature key)
{
    char minor[] = "minor";
    const score_mark mark = {MARK_KEY, onset, -1, key.fifths, key.minor ? minor : NULL};
    return measure_add_mark(measure, &mark);
}

/** Where no barline is written, each meter draws its own until the next. */
static smuck_status draw_barlines(part_draft *draft, size_t most)
{
    for (size_t i = 0; i < draft->meters.count; i++) {
        const timed_sign *meter = &draft->meters.items[i];
        const bool is_last = i + 1 == draft->meters.count;
        const smuck_beat until = is_last ? draft->end : beat_min(meter[1].position, draft->end);
        const smuck_beat length = smuck_meter_length(meter->meter);
        for (smuck_beat at = meter->position; beat_less(at, until);
             at = smuck_beat_add(at, length)) {
            if (draft->barlines.count >= most) {
                return SMUCK_ERROR_LIMIT;
            }
            if (at.numerator > 0 && !ARRAY_PUSH(draft->barlines, at)) {
                return SMUCK_ERROR_MEMORY;
            }
        }
    }
    return SMUCK_OK;
}

/** What follows the last barline is a measure too, which lasts until its notes have ended. */
static smuck_status close_last_measure(part_draft *draft)
{
    if (draft->barlines.count > 0 && beat_equal(ARRAY_LAST(draft->barlines), draft->end)) {
        return SMUCK_OK;
    }
    ARRAY_EACH (note, draft->notes) {
        draft->end = beat_max(draft->end, note_end(*note));
    }
    return ARRAY_PUSH(draft->barlines, draft->end) ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}

static smuck_status make_measures(part_draft *draft)
{
    smuck_beat start = BEAT_ZERO;
    smuck_meter meter = {0};
    size_t next = 0;
    ARRAY_EACH (barline, draft->barlines) {
        while (next < draft->meters.count &&
               !beat_less(start, draft->meters.items[next].position)) {
            meter = draft->meters.items[next++].meter;
        }
        const smuck_beat length = smuck_beat_subtract(*barline, start);
        if (!beat_is_span(length)) {
            return SMUCK_ERROR_OVERFLOW;
        }
        if (smuck_part_add(draft->part, measure_new_in_meter(meter, length))) {
            return SMUCK_ERROR_MEMORY;
        }
        start = *barline;
    }
    return SMUCK_OK;
}

static smuck_status fill_measures(part_draft *draft)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < draft->notes.count; i++) {
        smuck_note *note = draft->notes.items[i];
        draft->notes.items[i] = NULL;
        status = smuck_measure_add(part_locate(draft->part, &note->onset), note);
    }
    for (size_t i = 0; !status && i < draft->events.count; i++) {
        smuck_event event = draft->events.items[i].event;
        event.onset = draft->events.items[i].position;
        status = smuck_measure_add_event(part_locate(draft->part, &event.onset), &event);
    }
    for (size_t i = 0; !status && i < draft->keys.count; i++) {
        const timed_sign *each = &draft->keys.items[i];
        if (i + 1 == draft->keys.count || !beat_equal(each->position, each[1].position)) {
            smuck_beat onset = each->position;
            smuck_measure *measure = part_locate(draft->part, &onset);
            status = measure_add_key(measure, onset, each->key);
        }
    }
    return status == SMUCK_ERROR_ARGUMENT ? SMUCK_ERROR_OVERFLOW : status;
}

smuck_status draft_finish(part_draft *draft, size_t most)
{
    signs_sort(&draft->events);
    signs_sort(&draft->meters);
    const bool is_free = draft->barlines.count == 0 && draft->meters.count == 0;
    smuck_status status = draft->barlines.count ? SMUCK_OK : draw_barlines(draft, most);
    status = status ? status : close_last_measure(draft);
    status = status                         ? status
             : draft->barlines.count > most ? SMUCK_ERROR_LIMIT
                                            : make_measures(draft);
    status = status ? status : fill_measures(draft);
    smuck_measure *first = smuck_part_measure(draft->part, 0);
    if (!status && is_free && beat_equal(first->content_end, first->length)) {
        smuck_measure_fit_length(first);
    }
    return status;
}

void draft_free(part_draft *draft)
{
    ARRAY_EACH (note, draft->notes) {
        smuck_note_free(*note);
    }
    smuck_part_free(draft->part);
    ARRAY_FREE(draft->notes);
    ARRAY_FREE(draft->barlines);
    ARRAY_FREE(draft->events);
    ARRAY_FREE(draft->meters);
    ARRAY_FREE(draft->keys);
    *draft = (part_draft){0};
}
