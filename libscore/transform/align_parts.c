/* A bar is the measures at one index in all parts. It is as long as the longest of them. */
#include "bars.h"

#include <score/alignment.h>
#include <score/beat_math.h>
#include <score/limits.h>

typedef ARRAY(waiting_measure *) bar;

void waiting_measure_free(waiting_measure *waiting)
{
    smuck_measure_free(waiting->measure);
    free(waiting->staff_meters);
}

static smuck_beat full_length(const waiting_measure *waiting)
{
    return smuck_meter_length(waiting->measure->meter);
}

static smuck_beat filled_length(const waiting_measure *waiting)
{
    return beat_max(waiting->extent, waiting->rest_extent);
}

/* Rests */

/** A whole rest that is alone in its voice is a measure's rest, in any meter. */
static void find_whole_rests(waiting_measure *waiting)
{
    const smuck_beat whole = {4, 1};
    if (!waiting->measure->meter.count || beat_equal(full_length(waiting), whole)) {
        return;
    }
    /* Staves, as bits, since a file with no voices has each staff's line in the first. */
    int has_more[UINT8_MAX + 1] = {0};
    EACH_CHILD (note, waiting->measure->notes) {
        has_more[note->voice] |= (!note->rest || note->onset.numerator > 0) << note->staff;
    }
    EACH_CHILD (note, waiting->measure->notes) {
        if (!(has_more[note->voice] >> note->staff & 1) && beat_equal(note->length, whole)) {
            note->notation.measure_rest = waiting->has_whole_rest = true;
        }
    }
}

static void find_extent(waiting_measure *waiting)
{
    const smuck_measure *measure = waiting->measure;
    EACH_CHILD (note, measure->notes) {
        if (note->notation.measure_rest) {
            waiting->rest_extent = beat_min(note->length, full_length(waiting));
        }
    }
    if (waiting->rest_extent.numerator == 0) {
        waiting->extent = beat_max(waiting->extent, measure->content_end);
        return;
    }
    /* Beside a whole-measure rest, a gap only places a mark. */
    waiting->extent = BEAT_ZERO;
    EACH_CHILD (note, measure->notes) {
        if (!note->notation.measure_rest) {
            waiting->extent = beat_max(waiting->extent, note_end(note));
        }
    }
}

static bool is_overfull(const waiting_measure *waiting)
{
    return beat_less(full_length(waiting), waiting->extent) && !waiting->measure->opening.implicit;
}

/** Whether a long bar is meant: a note or a fermata needs it, or several staves all agree on it. */
static bool is_meant_long(bar shared)
{
    smuck_beat agreed = BEAT_INVALID;
    size_t staves = 0;
    bool agree = true;
    EACH_CHILD (waiting, shared) {
        const smuck_beat full = full_length(waiting);
        smuck_beat ends[LIMIT_STAVES] = {0};
        EACH_CHILD (note, waiting->measure->notes) {
            if (note->rest ? note->notation.fermata && !beat_less(note->onset, full)
                           : beat_less(full, note_end(note))) {
                return true;
            }
            smuck_beat *end = &ends[note->staff % LIMIT_STAVES];
            if (!note->rest || !note->notation.hidden) {
                *end = end->denominator ? beat_max(*end, note_end(note)) : note_end(note);
            }
        }
        for (const smuck_beat *end = ends; end < ends + LIMIT_STAVES; end++) {
            if (end->denominator) {
                agreed = staves++ ? agreed : *end;
                agree &= beat_equal(*end, agreed) && beat_less(full, agreed);
            }
        }
    }
    return agree && staves > 1;
}

static void cut_rests(waiting_measure *waiting)
{
    smuck_measure *measure = waiting->measure;
    const smuck_beat full = waiting->extent = full_length(waiting);
    size_t kept = 0;
    for (size_t i = 0; i < measure->notes.count; i++) {
        smuck_note *note = measure->notes.items[i];
        if (!note->rest || beat_less(note->onset, full)) {
            note->length = beat_min(note->length, smuck_beat_subtract(full, note->onset));
            SWAP(measure->notes.items[kept], measure->notes.items[i]);
            kept++;
        }
    }
    smuck_measure_erase(measure, kept, measure->notes.count - kept);
}

static void report(const alignment *job, const waiting_measure *waiting, bar_fault fault)
{
    job->report(job->context, waiting->part, waiting->measure, fault);
}

static void cut_surplus_rests(const alignment *job, bar shared)
{
    bool any = false;
    EACH_CHILD (waiting, shared) {
        any |= is_overfull(waiting) && !waiting->runs_on;
    }
    if (!any || job->trusts_rests || is_meant_long(shared)) {
        return;
    }
    EACH_CHILD (waiting, shared) {
        if (is_overfull(waiting)) {
            cut_rests(waiting);
            report(job, waiting, FAULT_SURPLUS_REST);
        }
    }
}

/* Meters */

static bool has_own_meter(const waiting_measure *waiting)
{
    return waiting->measure->meter.count && filled_length(waiting).numerator > 0;
}

/** A part that lacks a change of meter still holds the right beats, and so counts alike. */
static bool count_differently(const waiting_measure *a, const waiting_measure *b)
{
    return has_own_meter(a) && has_own_meter(b) && !beat_equal(full_length(a), full_length(b)) &&
           !beat_equal(filled_length(a), filled_length(b));
}

/** The measure whose note values hold: the first that is `wanted` long in full, else the first. */
static const waiting_measure *leader_of(bar shared, smuck_beat wanted)
{
    const waiting_measure *first = NULL;
    EACH_CHILD (waiting, shared) {
        if (has_own_meter(waiting) && beat_equal(full_length(waiting), wanted)) {
            return waiting;
        }
        first = !first && has_own_meter(waiting) ? waiting : first;
    }
    return first ? first : shared.items[0];
}

static bool has_two_meters(bar shared)
{
    const waiting_measure *leader = leader_of(shared, BEAT_INVALID);
    bool differ = false;
    EACH_CHILD (waiting, shared) {
        differ |= count_differently(waiting, leader);
    }
    return differ;
}

/** Each part fills the bar. The tempo was set for the meter `before`, so that keeps its values. */
static smuck_status share_meter(bar shared, smuck_beat *before)
{
    const waiting_measure *leader = leader_of(shared, *before);
    *before = full_length(leader);
    smuck_status status = SMUCK_OK;
    EACH_CHILD (waiting, shared) {
        if (!status && count_differently(waiting, leader)) {
            waiting->scale = smuck_beat_divide(*before, full_length(waiting));
            waiting->extent = smuck_beat_multiply(waiting->extent, waiting->scale);
            waiting->rest_extent = smuck_beat_multiply(waiting->rest_extent, waiting->scale);
            waiting->measure->meter = leader->measure->meter;
            status = measure_scale_staves(waiting->measure, ~0U, waiting->scale);
        }
    }
    return status;
}

/* Lengths */

static smuck_beat common_length(bar shared)
{
    smuck_beat of_notes = BEAT_ZERO;
    smuck_beat longest = BEAT_ZERO;
    EACH_CHILD (waiting, shared) {
        of_notes = beat_max(of_notes, waiting->extent);
        longest = beat_max(longest, filled_length(waiting));
    }
    /* In a pickup, a resting part often has a rest of a full measure. */
    if (of_notes.numerator > 0) {
        return shared.items[0]->may_be_pickup ? of_notes : longest;
    }
    EACH_CHILD (waiting, shared) {
        /* A whole rest is shorter than a measure of 3/2, and still fills it. */
        if (waiting->measure->meter.count &&
            (longest.numerator == 0 ||
             (waiting->has_whole_rest && !waiting->measure->opening.implicit))) {
            return beat_max(longest, full_length(waiting));
        }
    }
    return longest.numerator > 0 ? longest : smuck_beats(4, 1);
}

static void fit_measure(waiting_measure *waiting, smuck_beat length)
{
    smuck_measure *measure = waiting->measure;
    ARRAY_EACH (mark, measure->marks) {
        mark->onset = beat_min(mark->onset, length);
    }
    for (size_t i = 0; waiting->rest_extent.numerator > 0 && i < measure->notes.count; i++) {
        smuck_note *note = measure->notes.items[i];
        note->length = note->notation.measure_rest ? length : note->length;
        measure->content_end = length;
    }
    waiting->length = length;
    smuck_measure_set_length(measure, length);
}

static void fit_bar(const alignment *job, bar shared)
{
    cut_surplus_rests(job, shared);
    const smuck_beat length = common_length(shared);
    EACH_CHILD (waiting, shared) {
        fit_measure(waiting, length);
        if (waiting->is_missing || is_overfull(waiting)) {
            report(job, waiting, waiting->is_missing ? FAULT_MISSING : FAULT_OVERFULL);
        } else if (beat_less(waiting->extent, length) && waiting->rest_extent.numerator == 0 &&
                   !waiting->repeats) {
            report(job, waiting, waiting->extent.numerator ? FAULT_SHORT : FAULT_EMPTY);
        }
    }
}

/* Barlines that are not shared */

static size_t present_count(const waiting_measures *part)
{
    size_t count = part->count;
    while (count > 0 && part->items[count - 1].is_missing) {
        count--;
    }
    return count;
}

static smuck_beat own_length(waiting_measure *waiting)
{
    return common_length((bar){&waiting, 1});
}

/**
 * Whether the measures of `part` from `from` on add up to those of `top`. With as many measures,
 * they must do so whenever the meters agree again. With more or fewer, one may end within a bar.
 */
static bool adds_up_alike(waiting_measures *part, waiting_measures *top, size_t from)
{
    const size_t count = present_count(part);
    const size_t top_count = present_count(top);
    smuck_beat lead = BEAT_ZERO;
    smuck_beat last = BEAT_ZERO;
    for (size_t i = from; i < count || i < top_count; i++) {
        const smuck_beat own = i < count ? own_length(&part->items[i]) : BEAT_ZERO;
        const smuck_beat other = i < top_count ? own_length(&top->items[i]) : BEAT_ZERO;
        if (count == top_count && lead.numerator != 0 && beat_equal(own, other)) {
            return false;
        }
        lead = smuck_beat_add(lead, smuck_beat_subtract(own, other));
        last = beat_max(own, other);
    }
    lead.numerator = llabs(lead.numerator);
    return count == top_count ? beat_equal(lead, BEAT_ZERO) : beat_less(lead, last);
}

static bool all_add_up_alike(const alignment *job, size_t from)
{
    bool alike = true;
    for (size_t i = 1; alike && i < job->score->parts.count; i++) {
        alike = adds_up_alike(&job->parts[i], job->parts, from);
    }
    return alike;
}

/** Fits the bars that all parts share, which are as many as `*count` says afterwards. */
static smuck_status fit_shared_bars(const alignment *job, size_t *count)
{
    const size_t parts = job->score->parts.count;
    bar shared = {.count = parts};
    smuck_status status = ARRAY_RESERVE(shared, parts) ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    smuck_beat before = BEAT_INVALID;
    bool has_scaled = false;
    for (*count = 0; !status && *count < job->parts->count; ++*count) {
        for (size_t i = 0; i < parts; i++) {
            shared.items[i] = &job->parts[i].items[*count];
        }
        if (!has_scaled && has_two_meters(shared)) {
            if (all_add_up_alike(job, *count)) {
                break;
            }
            has_scaled = true;
        }
        status = share_meter(shared, &before);
        fit_bar(job, shared);
    }
    ARRAY_FREE(shared);
    return status;
}

/** Fits the measures from `unshared` on by themselves, and moves all into the part. */
static smuck_status finish_part(const alignment *job, size_t index, size_t unshared)
{
    smuck_part *part = job->score->parts.items[index];
    const size_t present = present_count(&job->parts[index]);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && (i < unshared || i < present); i++) {
        waiting_measure *waiting = &job->parts[index].items[i];
        if (i >= unshared) {
            fit_bar(job, (bar){&waiting, 1});
        }
        waiting->onset = smuck_part_length(part);
        status = smuck_part_add(part, waiting->measure);
        waiting->measure = NULL;
    }
    return status;
}

/**
 * Keeps the repeats and jumps of a measure that is about to take the barlines of `guide`. False if
 * a repeat has no barline there.
 */
static bool keep_form(smuck_measure *measure, const smuck_part *guide)
{
    const smuck_beat end = smuck_beat_add(measure->onset, measure->length);
    const size_t begun = ARRAY_SEARCH(each, guide->measures, beat_less((*each)->onset, end));
    smuck_measure *first = part_measure_holding(guide, measure->onset);
    smuck_measure *last = begun ? guide->measures.items[begun - 1] : first;
    const bool opens = measure->opening.repeat || measure->opening.ending;
    const bool closes = measure->closing.repeat || measure->closing.ending;
    const bool starts_alike = beat_equal(first->onset, measure->onset);
    const bool ends_alike = beat_equal(smuck_beat_add(last->onset, last->length), end);
    first->opening = opens && starts_alike ? measure->opening : first->opening;
    last->closing = closes && ends_alike ? measure->closing : last->closing;
    /* What is done at the end of the measure has to stand in the last bar that it reaches. */
    const smuck_beat late = smuck_beat_subtract(
        measure->length,
        smuck_beat_divide(beat_min(measure->length, last->length), (smuck_beat){4, 1}));
    ARRAY_EACH (mark, measure->marks) {
        if (mark->kind >= MARK_DA_CAPO ||
            (mark->kind == MARK_WORDS && beat_equal(mark->onset, measure->length))) {
            mark->onset = late;
        }
    }
    measure_sort_marks(measure);
    return (!opens || starts_alike) && (!closes || ends_alike);
}

/** Repeats and jumps need barlines that all parts share. */
static smuck_status share_barlines(const alignment *job)
{
    const smuck_part *guide = score_guide(job->score);
    for (size_t i = 0; i < job->score->parts.count; i++) {
        EACH_CHILD (measure, job->score->parts.items[i]->measures) {
            if (measure->part != guide && !keep_form(measure, guide)) {
                job->report(job->context, i, measure, FAULT_UNSHARED_REPEAT);
            }
        }
    }
    return score_align(job->score);
}

static void survey_part(const alignment *job, size_t index)
{
    bool repeats = false;
    ARRAY_EACH (waiting, job->parts[index]) {
        ARRAY_EACH (mark, waiting->measure->marks) {
            if (mark->kind == MARK_MEASURE_REPEAT || mark->kind == MARK_BEAT_REPEAT) {
                repeats = mark->number > 0 || mark->value > 0;
            }
        }
        waiting->part = index;
        waiting->may_be_pickup =
            waiting == job->parts[index].items || waiting->measure->opening.implicit;
        waiting->repeats = repeats;
        waiting->scale = (smuck_beat){1, 1};
        if (!job->trusts_rests && !waiting->runs_on) {
            find_whole_rests(waiting);
        }
        if (!waiting->runs_on) {
            find_extent(waiting);
        }
    }
}

smuck_status align_parts(const alignment *job)
{
    const size_t parts = job->score->parts.count;
    if (parts == 0) {
        return SMUCK_OK;
    }
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < parts; i++) {
        status = align_staves(&job->parts[i]);
        survey_part(job, i);
    }
    size_t shared = 0;
    status = status ? status : fit_shared_bars(job, &shared);
    for (size_t i = 0; !status && i < parts; i++) {
        status = finish_part(job, i, shared);
    }
    return status || shared == job->parts->count ? status : share_barlines(job);
}
