#include "bars.h"

#include <score/beat_math.h>
#include <score/limits.h>

#include <stdio.h>

smuck_part *score_guide(const smuck_score *score)
{
    smuck_part *guide = smuck_score_part(score, 0);
    for (size_t i = 1; guide && i < score->parts.count; i++) {
        smuck_part *part = score->parts.items[i];
        const int order = smuck_beat_compare(smuck_part_length(part), smuck_part_length(guide));
        if (order > 0 || (order == 0 && part->measures.count > guide->measures.count)) {
            guide = part;
        }
    }
    return guide;
}

static bool is_pickup(const smuck_measure *measure)
{
    return measure_is_short(measure) &&
           (measure->opening.implicit ||
            (measure->index == 0 && measure->part->measures.count > 1));
}

smuck_beat measure_downbeat(const smuck_measure *measure)
{
    const smuck_beat lack =
        smuck_beat_subtract(smuck_meter_length(measure->meter), measure->length);
    return is_pickup(measure) ? smuck_beat_subtract(measure->onset, lack) : measure->onset;
}

smuck_measure *measure_like(const smuck_measure *like)
{
    smuck_measure *measure = measure_copy_empty(like);
    if (measure) {
        text_assign(&measure->text, NULL);
        smuck_measure_set_length(measure, like->length);
    }
    return measure;
}

/** No part may take more than its share of the limit, which is checked exactly afterwards. */
static smuck_status add_measure(smuck_part *part, smuck_measure *measure)
{
    const size_t parts = part->score ? part->score->parts.count : 1;
    const smuck_status status = smuck_part_add(part, measure);
    return !status && part->measures.count * parts > LIMIT_MEASURES ? SMUCK_ERROR_LIMIT : status;
}

smuck_status part_extend(smuck_part *part, smuck_beat end)
{
    smuck_status status = smuck_beat_is_valid(end) ? SMUCK_OK : SMUCK_ERROR_OVERFLOW;
    if (!status && part->measures.count == 0 && end.numerator > 0) {
        status = smuck_part_add(part, smuck_measure_new());
    }
    while (!status && beat_less(smuck_part_length(part), end)) {
        smuck_measure *last = ARRAY_LAST(part->measures);
        const smuck_beat full = smuck_meter_length(last->meter);
        const smuck_beat wanted = beat_min(full, smuck_beat_subtract(end, last->onset));
        status = beat_less(last->length, full)
                     ? smuck_measure_set_length(last, wanted)
                     : add_measure(part, measure_new_in_meter(last->meter, BEAT_ZERO));
    }
    return status;
}

smuck_status part_pad(smuck_part *part, const smuck_part *guide)
{
    const smuck_beat end = smuck_part_length(part);
    const bool is_empty = part->measures.count == 0;
    if (!is_empty && !beat_less(end, smuck_part_length(guide))) {
        return SMUCK_OK;
    }
    size_t next = is_empty ? 0 : smuck_part_measure_at(guide, end);
    smuck_status status = SMUCK_OK;
    if (!is_empty && beat_less(guide->measures.items[next]->onset, end)) {
        const smuck_measure *shared = guide->measures.items[next++];
        smuck_measure *last = ARRAY_LAST(part->measures);
        status = smuck_measure_set_length(
            last, smuck_beat_subtract(smuck_beat_add(shared->onset, shared->length), last->onset));
    }
    for (; !status && next < guide->measures.count; next++) {
        status = add_measure(part, measure_like(guide->measures.items[next]));
    }
    return status;
}

static bool barlines_agree(const smuck_part *part, const smuck_part *guide)
{
    bool agree = part->measures.count == guide->measures.count;
    for (size_t i = 0; agree && i < part->measures.count; i++) {
        agree = beat_equal(part->measures.items[i]->length, guide->measures.items[i]->length);
    }
    return agree;
}

/** Draws measures as long as the guide's, by way of meters of those lengths. */
static smuck_status copy_barlines(smuck_part *part, const smuck_part *guide)
{
    ARRAY(smuck_meter) meters = {0};
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < guide->measures.count; i++) {
        const smuck_beat wholes =
            smuck_beat_divide(guide->measures.items[i]->length, (smuck_beat){4, 1});
        const smuck_meter meter = {(int)wholes.numerator, (int)wholes.denominator};
        if (meter.count != wholes.numerator || meter.unit != wholes.denominator) {
            status = SMUCK_ERROR_OVERFLOW;
        } else if (meter.count > 0 && !ARRAY_PUSH(meters, meter)) {
            status = SMUCK_ERROR_MEMORY;
        }
    }
    if (!status && meters.count > 0) {
        status = smuck_part_rebar(part, meters.items, meters.count);
    }
    ARRAY_FREE(meters);
    return status;
}

smuck_status part_align(smuck_part *part, const smuck_part *guide)
{
    smuck_status status = part_pad(part, guide);
    if (status || barlines_agree(part, guide)) {
        return status;
    }
    status = copy_barlines(part, guide);
    for (size_t i = 0; !status && i < part->measures.count; i++) {
        smuck_measure *measure = part->measures.items[i];
        const smuck_measure *like =
            smuck_part_measure(guide, smuck_part_measure_at(guide, measure->onset));
        if (like) {
            measure->meter = like->meter;
            measure->opening = like->opening;
            measure->closing = like->closing;
            status = text_assign(&measure->label, like->label);
        }
        EACH_CHILD (note, measure->notes) {
            note->notation.measure_rest = false;
        }
    }
    return status;
}

static smuck_status follow_guide(smuck_score *score,
                                 smuck_status (*follow)(smuck_part *part, const smuck_part *guide))
{
    smuck_part *guide = score_guide(score);
    smuck_status status = guide ? part_extend(guide, score_end(score)) : SMUCK_OK;
    for (size_t i = 0; !status && guide && i < score->parts.count; i++) {
        status = follow(score->parts.items[i], guide);
    }
    return status;
}

smuck_status score_pad(smuck_score *score)
{
    return follow_guide(score, part_pad);
}

smuck_status score_align(smuck_score *score)
{
    return follow_guide(score, part_align);
}

static smuck_status renumber(smuck_part *part)
{
    smuck_status status = SMUCK_OK;
    size_t number = 0;
    for (size_t i = 0; !status && i < part->measures.count; i++) {
        smuck_measure *measure = part->measures.items[i];
        const smuck_measure *before = i > 0 ? part->measures.items[i - 1] : NULL;
        const bool completes = before && !before->opening.implicit &&
                               beat_equal(smuck_beat_add(before->length, measure->length),
                                          smuck_meter_length(measure->meter));
        measure->opening.implicit = false;
        measure->opening.implicit = completes || is_pickup(measure);
        number += !measure->opening.implicit;
        char label[32];
        snprintf(label, sizeof label, "%zu%s", number, completes ? "b" : "");
        status = text_assign(&measure->label, label);
    }
    return status;
}

smuck_status score_renumber(smuck_score *score)
{
    bool is_numbered = false;
    SCORE_EACH_MEASURE (measure, score) {
        is_numbered |= measure->label != NULL;
    }
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; is_numbered && !status && i < score->parts.count; i++) {
        status = renumber(score->parts.items[i]);
    }
    return status;
}
