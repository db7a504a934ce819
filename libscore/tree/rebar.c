/* New measures are made in a scratch part, and swapped in only once nothing more can fail. */
#include <score/beat_math.h>
#include <score/limits.h>
#include <score/nodes.h>

/** The measures to be replaced. */
typedef struct {
    smuck_part *part;
    size_t index;
    size_t count;
} passage;

static smuck_measure *measure_of(passage old, size_t index)
{
    return old.part->measures.items[old.index + index];
}

/** The start of `measure`, from the start of the passage. */
static smuck_beat offset_of(passage old, const smuck_measure *measure)
{
    return smuck_beat_subtract(measure->onset, measure_of(old, 0)->onset);
}

static smuck_status draw_barlines(smuck_part *fresh, smuck_beat length, const smuck_meter *meters,
                                  size_t meter_count)
{
    smuck_beat left = length;
    for (size_t i = 0; i == 0 || beat_less(BEAT_ZERO, left); i++) {
        const smuck_meter meter = meters[i < meter_count ? i : meter_count - 1];
        if (!smuck_beat_is_valid(smuck_meter_length(meter))) {
            return SMUCK_ERROR_ARGUMENT;
        }
        if (!smuck_beat_is_valid(left) || i >= LIMIT_MEASURES) {
            return i >= LIMIT_MEASURES ? SMUCK_ERROR_LIMIT : SMUCK_ERROR_OVERFLOW;
        }
        const smuck_beat taken = beat_min(left, smuck_meter_length(meter));
        if (smuck_part_add(fresh, measure_new_in_meter(meter, taken))) {
            return SMUCK_ERROR_MEMORY;
        }
        left = smuck_beat_subtract(left, taken);
    }
    return SMUCK_OK;
}

/** The new measure at `offset + *onset`. Makes `*onset` count from its start. */
static smuck_measure *relocate(const smuck_part *fresh, smuck_beat offset, smuck_beat *onset)
{
    *onset = smuck_beat_add(offset, *onset);
    return part_locate(fresh, onset);
}

/** Gives the new measures the barlines and the text of `old`, where they line up with it. */
static smuck_status copy_frame(const smuck_part *fresh, const smuck_measure *old, smuck_beat offset)
{
    smuck_beat start = BEAT_ZERO;
    smuck_measure *first = relocate(fresh, offset, &start);
    if (beat_equal(start, BEAT_ZERO)) {
        first->opening = old->opening;
    }
    const smuck_beat end = smuck_beat_add(offset, old->length);
    for (size_t i = first->index; i < fresh->measures.count; i++) {
        smuck_measure *measure = fresh->measures.items[i];
        if (!beat_less(measure->onset, end)) {
            break;
        }
        if (beat_equal(smuck_beat_add(measure->onset, measure->length), end)) {
            measure->closing = old->closing;
        }
    }
    return old->text ? text_assign(&first->text, old->text) : SMUCK_OK;
}

/** Copies the events and marks of `old`. */
static smuck_status copy_signs(const smuck_part *fresh, const smuck_measure *old, smuck_beat offset)
{
    smuck_status status = copy_frame(fresh, old, offset);
    for (size_t i = 0; !status && i < old->events.count; i++) {
        smuck_event event = old->events.items[i];
        status = smuck_measure_add_event(relocate(fresh, offset, &event.onset), &event);
    }
    for (size_t i = 0; !status && i < old->marks.count; i++) {
        score_mark mark = old->marks.items[i];
        status = measure_add_mark(relocate(fresh, offset, &mark.onset), &mark);
    }
    return status;
}

/** Lists the notes of `old` in their new measures, which do not own them yet. */
static smuck_status list_notes(const smuck_part *fresh, const smuck_measure *old, smuck_beat offset)
{
    EACH_CHILD (note, old->notes) {
        smuck_beat onset = note->onset;
        smuck_measure *measure = relocate(fresh, offset, &onset);
        if (!smuck_beat_is_valid(smuck_beat_add(onset, note->length))) {
            return SMUCK_ERROR_OVERFLOW;
        }
        if (!ARRAY_PUSH(measure->notes, note)) {
            return SMUCK_ERROR_MEMORY;
        }
    }
    return SMUCK_OK;
}

/** Cannot fail, since the part has room for the new measures. */
static void swap_in(passage old, smuck_part *fresh)
{
    EACH_CHILD (measure, fresh->measures) {
        EACH_CHILD (note, measure->notes) {
            note->measure = relocate(fresh, offset_of(old, note->measure), &note->onset);
            measure->content_end = beat_max(measure->content_end, note_end(note));
        }
    }
    for (size_t i = 0; i < old.count; i++) {
        measure_of(old, i)->notes.count = 0;
    }
    smuck_part_erase(old.part, old.index, old.count);
    part_move_measures(old.part, old.index, fresh);
}

static smuck_status rebar(passage old, const smuck_meter *meters, size_t meter_count)
{
    if (meter_count == 0 || old.count == 0) {
        return meter_count ? SMUCK_OK : SMUCK_ERROR_ARGUMENT;
    }
    smuck_part *fresh = smuck_part_new();
    if (!fresh) {
        return SMUCK_ERROR_MEMORY;
    }
    const smuck_measure *last = measure_of(old, old.count - 1);
    const smuck_beat length = smuck_beat_add(offset_of(old, last), last->length);
    smuck_status status = draw_barlines(fresh, length, meters, meter_count);
    for (size_t i = 0; !status && i < old.count; i++) {
        const smuck_measure *measure = measure_of(old, i);
        status = copy_signs(fresh, measure, offset_of(old, measure));
        status = status ? status : list_notes(fresh, measure, offset_of(old, measure));
    }
    if (!status &&
        !ARRAY_RESERVE(old.part->measures, old.part->measures.count + fresh->measures.count)) {
        status = SMUCK_ERROR_MEMORY;
    }
    if (!status) {
        swap_in(old, fresh);
    }
    EACH_CHILD (unused, fresh->measures) {
        unused->notes.count = 0;
    }
    smuck_part_free(fresh);
    return status;
}

smuck_status smuck_part_split(smuck_part *part, size_t index, const smuck_meter *meters,
                              size_t meter_count)
{
    if (index >= part->measures.count) {
        return SMUCK_ERROR_ARGUMENT;
    }
    return rebar((passage){part, index, 1}, meters, meter_count);
}

smuck_status smuck_part_rebar(smuck_part *part, const smuck_meter *meters, size_t meter_count)
{
    return rebar((passage){part, 0, part->measures.count}, meters, meter_count);
}

smuck_status smuck_score_rebar(smuck_score *score, const smuck_meter *meters, size_t meter_count)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < score->parts.count; i++) {
        status = smuck_part_rebar(score->parts.items[i], meters, meter_count);
    }
    return status;
}
