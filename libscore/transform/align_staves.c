/* Staves of one part in different meters. They are treated as align_parts.c treats parts. */
#include <score/alignment.h>
#include <score/beat_math.h>
#include <score/limits.h>

#include <glib.h>

static smuck_beat extent_on(const smuck_measure *measure, unsigned staves)
{
    smuck_beat end = BEAT_ZERO;
    EACH_CHILD (note, measure->notes) {
        end = staves >> note->staff & 1 ? beat_max(end, note_end(note)) : end;
    }
    return end;
}

static bool is_on(const score_mark *mark, unsigned staves)
{
    return staves >> MAX(mark->staff, 0) & 1;
}

smuck_status measure_scale_staves(smuck_measure *measure, unsigned staves, smuck_beat factor)
{
    bool fits = true;
    EACH_CHILD (note, measure->notes) {
        if (staves >> note->staff & 1) {
            note->onset = smuck_beat_multiply(note->onset, factor);
            note->length = smuck_beat_multiply(note->length, factor);
            fits &= smuck_beat_is_valid(note_end(note));
        }
    }
    ARRAY_EACH (mark, measure->marks) {
        if (is_on(mark, staves)) {
            mark->onset = smuck_beat_multiply(mark->onset, factor);
            mark->value *= mark->kind == MARK_BEAT_REPEAT ? smuck_beat_to_double(factor) : 1;
            fits &= smuck_beat_is_valid(mark->onset);
        }
    }
    measure->content_end = extent_on(measure, ~0U);
    measure_sort_marks(measure);
    return fits ? SMUCK_OK : SMUCK_ERROR_OVERFLOW;
}

/** Measures in a row in which some staves have one meter, and the top staff another. */
typedef struct {
    waiting_measure *items;
    size_t count;
    unsigned staves;
} passage;

/** The staves that count as `staff` does, if it is the first of them and not as the top one. */
static unsigned staves_led_by(const waiting_measure *waiting, int staff)
{
    if (!waiting->staff_meters) {
        return 0;
    }
    const smuck_beat own = smuck_meter_length(waiting->staff_meters[staff]);
    unsigned staves = 0;
    for (int other = 0; other < LIMIT_STAVES; other++) {
        staves |= (unsigned)beat_equal(smuck_meter_length(waiting->staff_meters[other]), own)
                  << other;
    }
    const bool has_meters = smuck_beat_is_valid(own) && waiting->measure->meter.count;
    return has_meters && __builtin_ctz(staves) == staff ? staves : 0;
}

/** Moves all on `staves` to the end of `loose`, `offset` later. The form stays with its bars. */
static bool take_staves(smuck_measure *measure, unsigned staves, smuck_beat offset,
                        smuck_measure *loose)
{
    if (!ARRAY_RESERVE(loose->notes, loose->notes.count + measure->notes.count) ||
        !ARRAY_RESERVE(loose->marks, loose->marks.count + measure->marks.count)) {
        return false;
    }
    size_t kept = 0;
    EACH_CHILD (note, measure->notes) {
        if (staves >> note->staff & 1) {
            note->measure = NULL;
            note->onset = smuck_beat_add(offset, note->onset);
            note->notation.measure_rest = false;
            loose->notes.items[loose->notes.count++] = note;
        } else {
            measure->notes.items[kept++] = note;
        }
    }
    measure->notes.count = kept;
    kept = 0;
    ARRAY_EACH (mark, measure->marks) {
        if (is_on(mark, staves) && mark->kind < MARK_SEGNO) {
            mark->onset = smuck_beat_add(offset, mark->onset);
            loose->marks.items[loose->marks.count++] = *mark;
        } else {
            measure->marks.items[kept++] = *mark;
        }
    }
    measure->marks.count = kept;
    return true;
}

/** The measure that holds `*onset`, which then counts from its start. */
static smuck_measure *locate(passage bars, smuck_beat *onset)
{
    const size_t begun = ARRAY_SEARCH(each, bars, !beat_less(*onset, each->onset));
    const waiting_measure *home = &bars.items[MAX(begun, 1) - 1];
    *onset = smuck_beat_subtract(*onset, home->onset);
    return home->measure;
}

/** Moves all on `bars.staves` to the measure that the other staves have reached by then. */
static smuck_status run_on(passage bars)
{
    smuck_measure loose = {0};
    smuck_status status = SMUCK_OK;
    smuck_beat own = BEAT_ZERO;
    smuck_beat common = BEAT_ZERO;
    ARRAY_EACH (waiting, bars) {
        const smuck_beat extent = extent_on(waiting->measure, bars.staves);
        status =
            take_staves(waiting->measure, bars.staves, own, &loose) ? status : SMUCK_ERROR_MEMORY;
        waiting->onset = common;
        waiting->extent = waiting->measure->content_end = extent_on(waiting->measure, ~0U);
        waiting->runs_on = true;
        common = smuck_beat_add(common, waiting->extent);
        own = smuck_beat_add(own, extent);
    }
    EACH_CHILD (note, loose.notes) {
        const smuck_status added = smuck_measure_add(locate(bars, &note->onset), note);
        status = status ? status : added;
    }
    ARRAY_EACH (mark, loose.marks) {
        smuck_measure *home = locate(bars, &mark->onset);
        if (!ARRAY_PUSH(home->marks, *mark)) {
            free(mark->text);
            status = SMUCK_ERROR_MEMORY;
        }
    }
    ARRAY_EACH (waiting, bars) {
        measure_sort_marks(waiting->measure);
    }
    ARRAY_FREE(loose.notes);
    ARRAY_FREE(loose.marks);
    return status;
}

static smuck_status align_passage(passage bars, int staff)
{
    smuck_beat lead = BEAT_ZERO;
    bool differ = false;
    bool top_has_gap = false;
    ARRAY_EACH (waiting, bars) {
        const smuck_beat top = extent_on(waiting->measure, ~bars.staves);
        lead = smuck_beat_add(lead,
                              smuck_beat_subtract(extent_on(waiting->measure, bars.staves), top));
        differ |= lead.numerator != 0;
        top_has_gap |= top.numerator == 0;
    }
    if (differ && beat_equal(lead, BEAT_ZERO)) {
        /* The staves with more measures keep their barlines. */
        for (size_t i = 0; top_has_gap && i < bars.count; i++) {
            bars.items[i].measure->meter = bars.items[i].staff_meters[staff];
        }
        bars.staves = top_has_gap ? ~bars.staves : bars.staves;
        return run_on(bars);
    }
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < bars.count; i++) {
        smuck_measure *measure = bars.items[i].measure;
        const smuck_beat common = smuck_meter_length(measure->meter);
        const smuck_beat own = smuck_meter_length(bars.items[i].staff_meters[staff]);
        if (!beat_equal(extent_on(measure, bars.staves), extent_on(measure, ~bars.staves))) {
            status = measure_scale_staves(measure, bars.staves, smuck_beat_divide(common, own));
            bars.items[i].extent = BEAT_ZERO;
        }
    }
    return status;
}

smuck_status align_staves(waiting_measures *part)
{
    smuck_status status = SMUCK_OK;
    for (int staff = 1; staff < LIMIT_STAVES; staff++) {
        for (size_t i = 0; !status && i < part->count; i++) {
            passage bars = {&part->items[i], 1, staves_led_by(&part->items[i], staff)};
            for (; bars.staves && i + 1 < part->count &&
                   staves_led_by(&part->items[i + 1], staff) == bars.staves;
                 i++) {
                bars.count++;
            }
            status = bars.staves ? align_passage(bars, staff) : SMUCK_OK;
        }
    }
    return status;
}
