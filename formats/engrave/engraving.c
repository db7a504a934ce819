#include "engraving.h"

#include <score/beat_math.h>

enum {
    FINEST_DIVISIONS = 1 << 30,
    /** For times that have no common division: it is exact for tuplets up to 10 and for 512ths. */
    ROUNDED_DIVISIONS = 128 * 9 * 5 * 7,
};

/** Leaves room to multiply a time by a tuplet's terms. */
#define LAST_TICK 0x1p48

bool engraving_check(engraving *page, smuck_status status)
{
    if (!page->error->status) {
        smuck_check(page->error, status);
    }
    return !page->error->status;
}

ticks engraving_ticks(const engraving *page, smuck_beat beat)
{
    if (!beat_is_span(beat) ||
        beat.numerator / beat.denominator > (ticks)LAST_TICK / page->divisions) {
        return (ticks)LAST_TICK;
    }
    const ticks step = page->divisions / beat.denominator;
    return step * beat.denominator == page->divisions ? step * beat.numerator
                                                      : beat_nearest_tick(beat, page->divisions);
}

ticks engraving_meter_ticks(const engraving *page, smuck_meter meter)
{
    return meter.count ? engraving_ticks(page, smuck_meter_length(meter)) : 0;
}

size_t engraving_bar_at(const engraving *page, ticks time)
{
    const size_t begun = ARRAY_SEARCH(bar, page->bars, bar->start <= time);
    return begun > 0 ? begun - 1 : 0;
}

size_t engraving_bar_in(const engraving *page, const smuck_measure *measure, ticks time)
{
    const ticks end = engraving_ticks(page, smuck_beat_add(measure->onset, measure->length));
    return engraving_bar_at(page, time == end && measure->length.numerator > 0 ? time - 1 : time);
}

static void survey_measure(engraving *page, const smuck_measure *measure)
{
    beat_refine_ticks(&page->divisions, measure->length, FINEST_DIVISIONS);
    EACH_CHILD (note, measure->notes) {
        beat_refine_ticks(&page->divisions, note->onset, FINEST_DIVISIONS);
        beat_refine_ticks(&page->divisions, note->length, FINEST_DIVISIONS);
        page->has_types |= note->notation.type != TYPE_NONE;
    }
    ARRAY_EACH (mark, measure->marks) {
        beat_refine_ticks(&page->divisions, mark->onset, FINEST_DIVISIONS);
    }
    ARRAY_EACH (event, measure->events) {
        beat_refine_ticks(&page->divisions, event->onset, FINEST_DIVISIONS);
    }
}

static void choose_divisions(engraving *page, smuck_beat end)
{
    beat_refine_ticks(&page->divisions, end, FINEST_DIVISIONS);
    ARRAY_EACH (bar, page->bars) {
        beat_refine_ticks(&page->divisions, bar->onset, FINEST_DIVISIONS);
        beat_refine_ticks(&page->divisions, smuck_beats(4, bar->meter.unit), FINEST_DIVISIONS);
    }
    ARRAY_EACH (step, page->score->tempi) {
        beat_refine_ticks(&page->divisions, step->onset, FINEST_DIVISIONS);
    }
    const double beats = smuck_beat_to_double(end);
    if (page->divisions == 0 || beats * (double)page->divisions >= LAST_TICK) {
        page->divisions = ROUNDED_DIVISIONS;
        page->is_rounded = true;
        sink_lose(page->sink, "times finer than 1/40320 of a beat");
    }
    if (!(beats * (double)page->divisions < LAST_TICK) && !page->error->status) {
        smuck_fail(page->error, SMUCK_ERROR_LIMIT, "the score is too long to be engraved");
    }
}

/** A bar of no length cannot be written, so its neighbours take its signs. */
static void time_bars(engraving *page, smuck_beat end)
{
    common_bar *bars = page->bars.items;
    size_t kept = 0;
    for (size_t i = 0; i < page->bars.count; i++) {
        const bool is_last = i + 1 == page->bars.count;
        common_bar bar = bars[i];
        bar.start = engraving_ticks(page, bar.onset);
        bar.end = engraving_ticks(page, is_last ? end : bars[i + 1].onset);
        if (bar.start < bar.end || (is_last && kept == 0)) {
            bar.end += bar.start == bar.end;
            bars[kept++] = bar;
            continue;
        }
        if (!is_last && bar.opening.repeat) {
            bars[i + 1].opening = bar.opening;
        }
        if (kept > 0 && (bar.closing.repeat || bar.closing.style)) {
            bars[kept - 1].closing = bar.closing;
        }
    }
    page->bars.count = kept;
}

smuck_status engraving_start(engraving *page, const smuck_score *score, score_sink *sink,
                             smuck_error *error)
{
    *page = (engraving){score, sink, error, .divisions = 1};
    SCORE_EACH_MEASURE (measure, score) {
        survey_measure(page, measure);
    }
    const smuck_beat end = engraving_draw_bars(page);
    choose_divisions(page, end);
    if (!error->status) {
        time_bars(page, end);
        page->opening_key = engraving_guess_key(score);
    }
    return error->status;
}
