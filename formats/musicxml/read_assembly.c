/* What is left to do once all parts are read. */
#include "reader.h"

#include <score/lines.h>

#include <support/decimal.h>

#include <glib.h>

/*
 * Until 3.5, MuseScore wrote every small note as a <cue>. Since then it writes only the muted ones
 * so, and gives the others a size. A file from 3.5 or 3.6 that has no such size leaves it open.
 */

/**
 * Engravers spell out an ornament in small hidden notes, and mute the printed one. Old MuseScore
 * does not say which are muted, and we play the ornament, so there the hidden ones stay silent.
 */
static void sound_small_notes(smuck_measure *measure, bool is_old)
{
    bool has_ornament = false;
    bool has_measure_rest = false;
    EACH_CHILD (note, measure->notes) {
        const note_notation *notation = &note->notation;
        has_ornament |= notation->signs & (ORNAMENT_SIGNS | SIGN_WAVY_START | SIGN_WAVY_STOP) ||
                        notation->tremolo || (notation->grace && !notation->hidden);
        has_measure_rest |= notation->measure_rest && !notation->hidden && !notation->cue;
    }
    EACH_CHILD (note, measure->notes) {
        const bool hidden = note->notation.hidden;
        note->notation.cue &= is_old ? hidden && has_ornament : hidden || has_measure_rest;
    }
}

static void settle_cues(reader *in)
{
    const bool is_old = in->version < 3.5;
    if (in->has_cues && in->encoder == ENCODER_MUSESCORE && in->version > 0 && in->version < 4 &&
        (is_old || !in->has_small_notes)) {
        SCORE_EACH_MEASURE (measure, in->score) {
            sound_small_notes(measure, is_old);
        }
    }
}

/* A rest of several measures should have them all, but some programs write only the first. */

static bool is_silent(const smuck_measure *measure)
{
    EACH_CHILD (note, measure->notes) {
        if (!note->rest) {
            return false;
        }
    }
    return true;
}

/** -1 if its label is no number. */
static long number_of(const smuck_measure *measure)
{
    long number = 0;
    return decimal_parse_integer(smuck_measure_label(measure), 0, INT_MAX / 2, &number) ? number
                                                                                        : -1;
}

/** Whether a measure stands for all its rest. `room` is how many more the other parts allow. */
static bool stands_for_all(const waiting_measure *start, const waiting_measure *next, size_t room)
{
    const smuck_measure *first = start->measure;
    const int64_t count = (int64_t)start->rest_count;
    if (count < 2 || !is_silent(first)) {
        return false;
    }
    const smuck_beat all =
        smuck_beat_multiply(smuck_meter_length(first->meter), smuck_beats(count, 1));
    const bool has_others = next && is_silent(next->measure) && next->rest_count < 2;
    return beat_equal(first->content_end, all) ||
           (next && number_of(first) >= 0 &&
            number_of(next->measure) - number_of(first) == count) ||
           (!has_others && room >= start->rest_count - 1);
}

static bool closes_measure(const score_mark *mark)
{
    return mark->onset.numerator > 0 || mark->kind >= MARK_DA_CAPO;
}

/** Adds the measures after the first, and moves what stands at the end to the last of them. */
static void add_resting_measures(reader *in)
{
    const waiting_measure start = ARRAY_LAST(in->part->measures);
    smuck_measure *first = start.measure;
    smuck_measure *last = first;
    const long number = number_of(first);
    EACH_CHILD (rest, first->notes) {
        rest->notation.measure_rest = rest->onset.numerator == 0;
    }
    for (size_t i = 1; last && i < start.rest_count; i++) {
        last = reader_add_measure(in, number < 0 ? NULL
                                                 : decimal_exact((double)number + (double)i).text);
        if (last) {
            last->meter = first->meter;
            ARRAY_LAST(in->part->measures).filed = start.filed;
            ARRAY_LAST(in->part->measures).rest_extent =
                first->meter.count ? smuck_meter_length(first->meter) : first->content_end;
        }
    }
    if (last) {
        SWAP(first->closing, last->closing);
        ARRAY_EACH (mark, first->marks) {
            reader_check(in, closes_measure(mark) ? measure_add_mark(last, mark) : SMUCK_OK);
        }
        measure_remove_marks(first, closes_measure);
    }
}

/** `most` is how many measures the other parts allow this one in all. */
static void expand_multiple_rests(reader *in, size_t most)
{
    part_reader *part = in->part;
    waiting_measures filed = part->measures;
    part->measures = (waiting_measures){0};
    for (size_t i = 0; i < filed.count; i++) {
        if (!ARRAY_PUSH(part->measures, filed.items[i])) {
            reader_check(in, SMUCK_ERROR_MEMORY);
            waiting_measure_free(&filed.items[i]);
        }
        const waiting_measure *next = i + 1 < filed.count ? &filed.items[i + 1] : NULL;
        const size_t count = part->measures.count + filed.count - i - 1;
        if (!in->error->status && stands_for_all(&filed.items[i], next, most - MIN(count, most))) {
            add_resting_measures(in);
        }
    }
    ARRAY_FREE(filed);
}

/* Tempi */

static int compare_tempi(const void *a, const void *b)
{
    const pending_tempo *first = a;
    const pending_tempo *second = b;
    int order = smuck_beat_compare(first->onset, second->onset);
    order = order ? order : ORDER_OF(first->measure, second->measure);
    order = order ? order : second->is_printed - first->is_printed;
    return order ? order : ORDER_OF(first->order, second->order);
}

static void place_tempi(reader *in)
{
    ARRAY_EACH (tempo, in->tempi) {
        const waiting_measures *measures = &tempo->part->measures;
        const waiting_measure *home =
            &measures->items[ARRAY_SEARCH(each, *measures, each->filed < tempo->measure)];
        tempo->onset = smuck_beat_add(
            home->onset, beat_min(smuck_beat_multiply(tempo->onset, home->scale), home->length));
    }
    ARRAY_SORT(in->tempi, compare_tempi);
    smuck_tempo last = {BEAT_INVALID, DEFAULT_BPM};
    double before = DEFAULT_BPM;
    ARRAY_EACH (tempo, in->tempi) {
        const smuck_beat onset = tempo->onset;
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

/* Parts */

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

static void report_fault(void *context, size_t part, smuck_measure *measure, bar_fault fault)
{
    static const repair repairs[] = {
        [FAULT_OVERFULL] = REPAIR_OVERFULL_MEASURE,
        [FAULT_SURPLUS_REST] = REPAIR_SURPLUS_REST,
        [FAULT_SHORT] = REPAIR_SHORT_MEASURE,
        [FAULT_EMPTY] = REPAIR_EMPTY_MEASURE,
        [FAULT_MISSING] = REPAIR_MISSING_MEASURE,
        [FAULT_UNSHARED_REPEAT] = REPAIR_UNSHARED_REPEAT,
    };
    reader *in = context;
    in->part = in->parts.items[part];
    in->measure = measure;
    reader_warn(in, repairs[fault], NULL);
    in->part = NULL;
    in->measure = NULL;
}

/** Gives each part `count` measures, and moves it into the score. */
static void align(reader *in, size_t count)
{
    ARRAY(waiting_measures) lists = {0};
    EACH_CHILD (part, in->parts) {
        in->part = part;
        reader_fill_part(in, count);
        in->part = NULL;
        if (reader_check(in, ARRAY_PUSH(lists, part->measures) ? SMUCK_OK : SMUCK_ERROR_MEMORY) &&
            !reader_check(in, smuck_score_add(in->score, part->part))) {
            part->part = NULL;
        }
    }
    const alignment job = {in->score, lists.items, in->encoder == ENCODER_SMUCK, report_fault, in};
    reader_check(in, in->error->status ? SMUCK_OK : align_parts(&job));
    ARRAY_FREE(lists);
}

void reader_assemble(reader *in)
{
    const size_t filed_count = drop_absent_parts(in);
    /* A part with no multiple rest shows how many measures there are. */
    size_t most = SIZE_MAX;
    EACH_CHILD (part, in->parts) {
        most = part->has_multiple_rests ? most : filed_count;
    }
    size_t count = 0;
    EACH_CHILD (part, in->parts) {
        in->part = part;
        if (part->has_multiple_rests) {
            expand_multiple_rests(in, most);
        }
        count = MAX(count, part->measures.count);
    }
    in->part = NULL;
    size_t all_but_one = count * in->parts.count - 1;
    if (count == 0 || !reader_count(in, &all_but_one, LIMIT_MEASURES, "measures")) {
        return;
    }
    reader_settle_sounds(in);
    align(in, count);
    smuck_error overflow;
    if (in->error->status) {
        return;
    }
    if (smuck_score_validate(in->score, &overflow)) {
        reader_fail(in, overflow.status, overflow.message);
    } else {
        EACH_CHILD (part, in->score->parts) {
            reader_check(in, part_number_lines(part));
        }
        settle_cues(in);
        place_tempi(in);
    }
}
