/* Measures, and keeping the parts together: each measure is as long as its longest in any part. */
#include "reader.h"

#include <support/decimal.h>

static smuck_measure *add_measure(reader *in, const char *label)
{
    part_reader *part = in->part;
    if (!reader_count(in, &in->measure_total, LIMIT_MEASURES, "measures")) {
        return NULL;
    }
    smuck_measure *measure = smuck_measure_new();
    if (!measure ||
        text_assign(&measure->label,
                    label ? label : decimal_exact((double)part->measures.count + 1).text) ||
        !ARRAY_PUSH(part->measures, (read_measure){measure, BEAT_ZERO, BEAT_ZERO})) {
        smuck_measure_free(measure);
        reader_check(in, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    measure->meter = part->meter;
    return measure;
}

static void fill_up_to(reader *in, size_t count)
{
    while (in->part->measures.count < count && (in->measure = add_measure(in, NULL))) {
        reader_warn(in, REPAIR_MISSING_MEASURE, NULL);
        ARRAY_LAST(in->part->measures).is_missing = true;
    }
    in->measure = NULL;
}

void reader_open_measure(reader *in, size_t index, const char *label, bool implicit)
{
    fill_up_to(in, index);
    in->measure = add_measure(in, label);
    if (in->measure) {
        in->measure->opening = in->part->next_opening;
        in->measure->opening.implicit = implicit;
    }
    in->part->next_opening = (opening_barline){0};
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        slash_passage *slashes = &in->part->slashes[staff];
        const bool go_on = beat_is_span(slashes->from) && !beat_is_span(slashes->until);
        slashes->from = go_on ? BEAT_ZERO : BEAT_INVALID;
    }
    in->cursor = (moment){BEAT_ZERO, BEAT_ZERO};
    in->moments.count = 0;
    in->rounded = false;
    in->marks_before_note = SIZE_MAX;
}

static int compare_marks(const void *a, const void *b)
{
    const pending_mark *first = a;
    const pending_mark *second = b;
    const int by_time = smuck_beat_compare(first->mark.onset, second->mark.onset);
    return by_time ? by_time : ORDER_OF(first->order, second->order);
}

/** Grace notes that no note of their voice follows belong to the note before them. */
static void find_after_graces(smuck_measure *measure)
{
    const smuck_note *next = NULL;
    for (size_t i = measure->notes.count; i-- > 0;) {
        smuck_note *note = measure->notes.items[i];
        if (!note->notation.grace) {
            next = note;
        } else if (note->onset.numerator > 0 &&
                   !(next && next->voice == note->voice && beat_equal(next->onset, note->onset))) {
            note->notation.grace = GRACE_AFTER;
        }
    }
}

static void find_extent(read_measure *read)
{
    const smuck_measure *measure = read->measure;
    EACH_CHILD (note, measure->notes) {
        if (note->notation.measure_rest) {
            read->rest_extent = beat_min(note->length, smuck_meter_length(measure->meter));
        }
    }
    if (read->rest_extent.numerator == 0) {
        read->extent = beat_max(read->extent, measure->content_end);
        return;
    }
    /* Beside a whole-measure rest, a <forward> only places a mark. */
    read->extent = BEAT_ZERO;
    EACH_CHILD (note, measure->notes) {
        if (!note->notation.measure_rest) {
            read->extent = beat_max(read->extent, note_end(note));
        }
    }
}

void reader_close_measure(reader *in)
{
    smuck_measure *measure = in->measure;
    if (!ARRAY_RESERVE(measure->marks, in->marks.count)) {
        reader_check(in, SMUCK_ERROR_MEMORY);
        return;
    }
    ARRAY_SORT(in->marks, compare_marks);
    for (size_t i = 0; i < in->marks.count; i++) {
        measure->marks.items[measure->marks.count++] = in->marks.items[i].mark;
    }
    in->marks.count = 0;
    find_after_graces(measure);
    find_extent(&ARRAY_LAST(in->part->measures));
    in->measure = NULL;
}

static smuck_beat longest_extent(const reader *in, size_t index, bool with_rests)
{
    smuck_beat longest = BEAT_ZERO;
    EACH_CHILD (part, in->parts) {
        const read_measure *read = &part->measures.items[index];
        longest = beat_max(longest,
                           with_rests ? beat_max(read->extent, read->rest_extent) : read->extent);
    }
    return longest;
}

static smuck_beat common_length(const reader *in, size_t index)
{
    /* In a pickup, a resting part often has a rest of a full measure. */
    const smuck_measure *top = in->parts.items[0]->measures.items[index].measure;
    smuck_beat length =
        index == 0 || top->opening.implicit ? longest_extent(in, index, false) : BEAT_ZERO;
    length = length.numerator > 0 ? length : longest_extent(in, index, true);
    EACH_CHILD (part, in->parts) {
        const smuck_meter meter = part->measures.items[index].measure->meter;
        length = length.numerator == 0 && meter.count ? smuck_meter_length(meter) : length;
    }
    return length.numerator > 0 ? length : smuck_beats(4, 1);
}

static void fit_contents(smuck_measure *measure, smuck_beat length, bool has_measure_rest)
{
    ARRAY_EACH (mark, measure->marks) {
        mark->onset = beat_min(mark->onset, length);
    }
    for (size_t i = 0; has_measure_rest && i < measure->notes.count; i++) {
        smuck_note *note = measure->notes.items[i];
        note->length = note->notation.measure_rest ? length : note->length;
        measure->content_end = length;
    }
    smuck_measure_set_length(measure, length);
}

static bool repeats_a_measure(const smuck_measure *measure, bool before)
{
    ARRAY_EACH (mark, measure->marks) {
        before = mark->kind == MARK_MEASURE_REPEAT ? mark->number > 0 : before;
    }
    return before;
}

static void fit_measure(reader *in, read_measure *read, smuck_beat length)
{
    smuck_measure *measure = in->measure = read->measure;
    const smuck_beat extent = read->extent;
    const bool rests = read->rest_extent.numerator > 0;
    fit_contents(measure, length, rests);
    in->part->in_measure_repeat = repeats_a_measure(measure, in->part->in_measure_repeat);
    if (beat_less(smuck_meter_length(measure->meter), extent) && !measure->opening.implicit) {
        reader_warn(in, REPAIR_OVERFULL_MEASURE, NULL);
    } else if (beat_less(extent, length) && !read->is_missing && !rests &&
               !in->part->in_measure_repeat) {
        reader_warn(in, extent.numerator ? REPAIR_SHORT_MEASURE : REPAIR_EMPTY_MEASURE, NULL);
    }
    read->measure = NULL;
    in->measure = NULL;
    reader_check(in, smuck_part_add(in->part->part, measure));
}

static int compare_tempi(const void *a, const void *b)
{
    const pending_tempo *first = a;
    const pending_tempo *second = b;
    int order = ORDER_OF(first->measure, second->measure);
    order = order ? order : smuck_beat_compare(first->onset, second->onset);
    order = order ? order : second->is_printed - first->is_printed;
    return order ? order : ORDER_OF(first->order, second->order);
}

static void place_tempi(reader *in)
{
    ARRAY_SORT(in->tempi, compare_tempi);
    smuck_tempo last = {BEAT_INVALID, DEFAULT_BPM};
    double before = DEFAULT_BPM;
    ARRAY_EACH (tempo, in->tempi) {
        const smuck_measure *measure = in->score->parts.items[0]->measures.items[tempo->measure];
        const smuck_beat onset =
            smuck_beat_add(measure->onset, beat_min(tempo->onset, measure->length));
        before = beat_equal(onset, last.onset) ? before : last.bpm;
        const double bpm = tempo->is_ratio ? before * tempo->bpm : tempo->bpm;
        const smuck_status status = smuck_score_set_tempo(in->score, onset, bpm);
        if (status == SMUCK_ERROR_ARGUMENT) {
            reader_warn(in, REPAIR_VALUE, "tempo");
        } else if (reader_check(in, status)) {
            last = (smuck_tempo){onset, bpm};
        }
    }
}

/** Drops the parts that have no measures, and returns the most that any has. */
static size_t drop_absent_parts(reader *in)
{
    size_t most = 0;
    size_t kept = 0;
    EACH_CHILD (part, in->parts) {
        if (part->measures.count == 0) {
            reader_warn(in, REPAIR_ABSENT_PART, part->id);
            part_reader_free(part);
        } else {
            most = part->measures.count > most ? part->measures.count : most;
            in->parts.items[kept++] = part;
        }
    }
    in->parts.count = kept;
    return most;
}

void reader_assemble(reader *in)
{
    const size_t count = drop_absent_parts(in);
    size_t all_but_one = count * in->parts.count - 1;
    if (count == 0 || !reader_count(in, &all_but_one, LIMIT_MEASURES, "measures")) {
        return;
    }
    EACH_CHILD (part, in->parts) {
        in->part = part;
        fill_up_to(in, count);
        reader_settle_percussion(part);
    }
    for (size_t i = 0; i < count && !in->error->status; i++) {
        const smuck_beat length = common_length(in, i);
        EACH_CHILD (part, in->parts) {
            in->part = part;
            fit_measure(in, &part->measures.items[i], length);
        }
    }
    in->part = NULL;
    EACH_CHILD (part, in->parts) {
        reader_check(in, smuck_score_add(in->score, part->part));
        part->part = NULL;
    }
    smuck_error overflow;
    if (!in->error->status && smuck_score_validate(in->score, &overflow)) {
        reader_fail(in, overflow.status, overflow.message);
    }
    if (!in->error->status) {
        place_tempi(in);
    }
}
