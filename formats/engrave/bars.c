/*
 * The barlines that all parts share. A measure with a label came from a printed score, and is taken
 * as it is. Others get what a printed one would have: a meter, a pickup, a full last bar.
 */
#include "engraving.h"

#include <score/beat_math.h>
#include <score/limits.h>

static const smuck_meter common_time = {4, 4};

/** A measure with no meter and more beats than this is a stream of notes, to be barred in 4/4. */
static const smuck_beat longest_free_bar = {8, 1};

static bool add_bar(engraving *page, smuck_beat onset, smuck_meter meter, const char *label)
{
    const size_t parts = page->score->parts.count;
    if ((page->bars.count + 1) * parts > LIMIT_MEASURES && !page->error->status) {
        smuck_fail(page->error, SMUCK_ERROR_LIMIT, "more than the limit of %d measures",
                   LIMIT_MEASURES);
    }
    return engraving_check(page, smuck_beat_is_valid(onset) ? SMUCK_OK : SMUCK_ERROR_OVERFLOW) &&
           engraving_grew(
               page, ARRAY_PUSH(page->bars, (common_bar){onset, .meter = meter, .label = label}));
}

/** Adds full bars from `start` until `end` is reached, and returns where they end. */
static smuck_beat add_full_bars(engraving *page, smuck_beat start, smuck_beat end,
                                smuck_meter meter)
{
    while (beat_less(start, end) && add_bar(page, start, meter, NULL)) {
        start = smuck_beat_add(start, smuck_meter_length(meter));
    }
    return start;
}

/** The meter that `length` fills, in quarters, eighths or sixteenths; else `before`. */
static smuck_meter meter_of_length(smuck_beat length, smuck_meter before)
{
    const bool is_plain =
        length.numerator > 0 && 4 % length.denominator == 0 && !beat_less(longest_free_bar, length);
    return is_plain ? (smuck_meter){(int)length.numerator, 4 * (int)length.denominator} : before;
}

static void add_free_measure(engraving *page, const smuck_measure *measure)
{
    const smuck_part *part = measure->part;
    const smuck_measure *next = smuck_part_measure(part, measure->index + 1);
    const smuck_meter before = page->bars.count ? ARRAY_LAST(page->bars).meter : common_time;
    if (part->measures.count == 1 || beat_less(longest_free_bar, measure->length)) {
        add_full_bars(page, measure->onset, smuck_beat_add(measure->onset, measure->length),
                      common_time);
    } else if (!next && beat_less(measure->length, smuck_meter_length(before))) {
        add_bar(page, measure->onset, before, NULL);
    } else {
        /* A first measure shorter than the second is a pickup, unless the second is the last. */
        const bool is_pickup = next && measure->index == 0 && part->measures.count > 2 &&
                               beat_less(measure->length, next->length);
        add_bar(page, measure->onset,
                meter_of_length(is_pickup ? next->length : measure->length, before), NULL);
    }
}

/** Carries the bars on from `barred`, where the last one ends, until all the music is in them. */
static smuck_beat finish_bars(engraving *page, smuck_beat barred, bool repeats)
{
    const smuck_beat end = score_end(page->score);
    const common_bar *first = &page->bars.items[0];
    const common_bar *last = &ARRAY_LAST(page->bars);
    const smuck_meter meter = last->meter.count ? last->meter : common_time;
    const smuck_beat full = smuck_beat_add(last->onset, smuck_meter_length(meter));
    const bool answers_pickup =
        page->bars.count > 1 && beat_equal(smuck_beat_add(barred, first[1].onset), full);
    const bool stays_short =
        repeats || (!beat_less(barred, end) && (last->label || answers_pickup));
    return add_full_bars(page, stays_short ? barred : beat_max(barred, full), end, meter);
}

/** The index of the first bar that starts at or after `position`. */
static size_t first_bar_from(const engraving *page, smuck_beat position)
{
    return ARRAY_SEARCH(bar, page->bars, beat_less(bar->onset, position));
}

static void merge_opening(opening_barline *common, const opening_barline *own)
{
    common->repeat |= own->repeat;
    common->implicit |= own->implicit;
    common->ending = common->ending ? common->ending : own->ending;
    common->style = common->style ? common->style : own->style;
}

static void merge_closing(closing_barline *common, const closing_barline *own)
{
    common->repeat |= own->repeat;
    common->after_jump |= own->after_jump;
    common->fermata |= own->fermata;
    common->times = common->times ? common->times : own->times;
    common->ending = common->ending ? common->ending : own->ending;
    common->style = common->style ? common->style : own->style;
}

/** Gives the bars the signs at the barlines of a part's measure. */
static void take_signs(engraving *page, const smuck_measure *measure)
{
    common_bar *bars = page->bars.items;
    const size_t count = page->bars.count;
    const bool is_own =
        measure->index < count && beat_equal(bars[measure->index].onset, measure->onset);
    const size_t first = is_own ? measure->index : first_bar_from(page, measure->onset);
    if (first < count && beat_equal(bars[first].onset, measure->onset)) {
        merge_opening(&bars[first].opening, &measure->opening);
    } else if (measure->length.numerator > 0) {
        sink_lose(page->sink, "barlines that differ between parts");
    }
    const smuck_beat end = smuck_beat_add(measure->onset, measure->length);
    const size_t after = first_bar_from(page, end);
    if (after > 0 && (after == count ? measure == ARRAY_LAST(measure->part->measures)
                                     : beat_equal(bars[after].onset, end))) {
        merge_closing(&bars[after - 1].closing, &measure->closing);
        bars[after - 1].is_full |=
            after < count && beat_equal(measure->content_end, measure->length);
    }
}

static void mark_both_ends(engraving *page)
{
    common_bar *first = &page->bars.items[0];
    common_bar *last = &ARRAY_LAST(page->bars);
    first->opening.implicit |= !first->label && first != last &&
                               beat_less(first[1].onset, smuck_meter_length(first->meter));
    if (!last->label && !last->closing.style) {
        last->closing.style = BAR_LIGHT_HEAVY;
    }
}

smuck_beat engraving_draw_bars(engraving *page)
{
    const smuck_part *guide = score_part_with_most_measures(page->score);
    bool repeats = false;
    for (size_t i = 0; guide && i < guide->measures.count; i++) {
        const smuck_measure *measure = guide->measures.items[i];
        if (measure->label || measure->meter.count) {
            add_bar(page, measure->onset, measure->meter, measure->label);
        } else {
            add_free_measure(page, measure);
        }
        repeats = measure->closing.repeat && measure->length.numerator > 0;
    }
    if (page->bars.count == 0) {
        add_bar(page, BEAT_ZERO, common_time, NULL);
    }
    if (page->error->status) {
        return BEAT_ZERO;
    }
    const smuck_beat end = finish_bars(page, guide ? smuck_part_length(guide) : BEAT_ZERO, repeats);
    SCORE_EACH_MEASURE (measure, page->score) {
        take_signs(page, measure);
    }
    mark_both_ends(page);
    return end;
}
