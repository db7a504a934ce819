/* A bar is the measures at one index in all parts. It is as long as the longest of them. */
#include "bars.h"

#include <score/alignment.h>
#include <score/beat_math.h>
#include <score/limits.h>

typedef struct {
    waiting_measures *items; /**< The parts that share it. */
    size_t count;
    size_t index;
} bar;

#define BAR_EACH(item, bar)                                                                        \
    for (waiting_measures *item##_part = (bar).items; item##_part < (bar).items + (bar).count;     \
         item##_part++)                                                                            \
        for (waiting_measure *item = &item##_part->items[(bar).index]; item; item = NULL)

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
    bool has_more[UINT8_MAX + 1] = {0};
    EACH_CHILD (note, waiting->measure->notes) {
        has_more[note->voice] |= !note->rest || note->onset.numerator > 0;
    }
    EACH_CHILD (note, waiting->measure->notes) {
        note_notation *notation = &note->notation;
        if (!has_more[note->voice] && !notation->measure_rest && beat_equal(note->length, whole)) {
            notation->measure_rest = waiting->has_whole_rest = true;
        }
    }
}

static void find_extent(waiting_measure *waiting)
{
    const smuck_measure *measure = waiting->measure;
    smuck_beat of_notes = BEAT_ZERO;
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
    EACH_CHILD (note, measure->notes) {
        of_notes = note->notation.measure_rest ? of_notes : beat_max(of_notes, note_end(note));
    }
    waiting->extent = of_notes;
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
    BAR_EACH(waiting, shared)
    {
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

static void report(const alignment *job, const waiting_measures *part, size_t index,
                   bar_fault fault)
{
    job->report(job->context, (size_t)(part - job->parts), part->items[index].measure, fault);
}

static void cut_surplus_rests(const alignment *job, bar shared)
{
    bool any = false;
    BAR_EACH(waiting, shared)
    {
        any |= is_overfull(waiting) && !waiting->runs_on;
    }
    if (!any || job->trusts_rests || is_meant_long(shared)) {
        return;
    }
    BAR_EACH(waiting, shared)
    {
        if (is_overfull(waiting)) {
            cut_rests(waiting);
            report(job, waiting_part, shared.index, FAULT_SURPLUS_REST);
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
    BAR_EACH(waiting, shared)
    {
        if (has_own_meter(waiting) && beat_equal(full_length(waiting), wanted)) {
            return waiting;
        }
        first = !first && has_own_meter(waiting) ? waiting : first;
    }
    return first ? first : &shared.items->items[shared.index];
}

static bool has_two_meters(bar shared)
{
    const waiting_measure *leader = leader_of(shared, BEAT_INVALID);
    bool differ = false;
    BAR_EACH(waiting, shared)
    {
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
    BAR_EACH(waiting, shared)
    {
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
    BAR_EACH(waiting, shared)
    {
        of_notes = beat_max(of_notes, waiting->extent);
        longest = beat_max(longest, filled_length(waiting));
    }
    /* In a pickup, a resting part often has a rest of a full measure. */
    const bool may_be_pickup =
        shared.index == 0 || shared.items->items[shared.index].measure->opening.implicit;
    if (of_notes.numerator > 0) {
        return may_be_pickup ? of_notes : longest;
    }
    BAR_EACH(waiting, shared)
    {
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
    BAR_EACH(waiting, shared)
    {
        fit_measure(waiting, length);
        if (waiting->is_missing || is_overfull(waiting)) {
            report(job, waiting_part, shared.index,
                   waiting->is_missing ? FAULT_MISSING : FAULT_OVERFULL);
        } else if (beat_less(waiting->extent, length) && waiting->rest_extent.numerator == 0 &&
                   !waiting->repeats) {
            report(job, waiting_part, shared.index,
                   waiting->extent.numerator ? FAULT_SHORT : FAULT_EMPTY);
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
        const smuck_beat own = i < count ? common_length((bar){part, 1, i}) : BEAT_ZERO;
        const smuck_beat other = i < top_count ? common_length((bar){top, 1, i}) : BEAT_ZERO;
        if (count == top_count && lead.numerator != 0 && beat_equal(own, other)) {
            return false;
        }
        lead = smuck_beat_add(lead, smuck_beat_subtract(own, other));
        last = beat_max(own, other);
    }
    lead.numerator = llabs(lead.numerator);
    return count == top_count ? beat_equal(lead, BEAT_ZERO) : beat_less(lead, last);
}

/** The bar from which each part goes by its own barlines; the count of bars if none does. */
static size_t first_unshared_bar(bar shared)
{
    const size_t count = shared.items->count;
    while (shared.index < count && (shared.count == 1 || !has_two_meters(shared))) {
        shared.index++;
    }
    for (size_t i = 1; shared.index < count && i < shared.count; i++) {
        if (!adds_up_alike(&shared.items[i], shared.items, shared.index)) {
            return count;
        }
    }
    return shared.index;
}

/** Fits the measures from `unshared` on by themselves, and moves all into the part. */
static smuck_status finish_part(const alignment *job, waiting_measures *list, size_t unshared)
{
    smuck_part *part = job->score->parts.items[list - job->parts];
    const size_t present = present_count(list);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && (i < unshared || i < present); i++) {
        waiting_measure *waiting = &list->items[i];
        if (i >= unshared) {
            fit_bar(job, (bar){list, 1, i});
        }
        waiting->onset = smuck_part_length(part);
        status = smuck_part_add(part, waiting->measure);
        waiting->measure = NULL;
    }
    return status;
}

static void survey_part(const alignment *job, waiting_measures *part)
{
    bool repeats = false;
    ARRAY_EACH (waiting, *part) {
        waiting->scale = (smuck_beat){1, 1};
        ARRAY_EACH (mark, waiting->measure->marks) {
            if (mark->kind == MARK_MEASURE_REPEAT || mark->kind == MARK_BEAT_REPEAT) {
                repeats = mark->number > 0 || mark->value > 0;
            }
        }
        waiting->repeats = repeats;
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
    bar shared = {job->parts, job->score->parts.count, 0};
    smuck_status status = SMUCK_OK;
    ARRAY_EACH (part, shared) {
        status = status ? status : align_staves(part);
        survey_part(job, part);
    }
    const size_t unshared = first_unshared_bar(shared);
    for (smuck_beat before = BEAT_INVALID; !status && shared.index < unshared; shared.index++) {
        status = share_meter(shared, &before);
        fit_bar(job, shared);
    }
    ARRAY_EACH (part, shared) {
        status = status ? status : finish_part(job, part, unshared);
    }
    /* Repeats and jumps need barlines that all parts share. */
    return status || unshared == job->parts->count ? status : score_align(job->score);
}
