/*
 * A voice's bar is first cut into stretches, wherever a note starts or ends. If the notes came with
 * values that still fit, each stretch is a chord. If not, each is filled with tied values.
 */
#include "bar.h"

#include <score/beat_math.h>

#include <glib.h>

/** Voices after these, on one staff, do not show the rests that fill their gaps. */
enum { LAYERS_WITH_RESTS = 2 };

static bool count_head(engraving *page)
{
    if (++page->head_total > 2 * (size_t)LIMIT_NOTES && !page->error->status) {
        smuck_fail(page->error, SMUCK_ERROR_LIMIT,
                   "cut at barlines and tied, the score has more than %d notes", 2 * LIMIT_NOTES);
    }
    return !page->error->status;
}

/* Stretches */

static void open_stretch(engraved_bar *out, ticks start, ticks end)
{
    const printed_chord stretch = {start, end - start, out->sounding.count, .is_rest = true};
    engraving_grew(out->part->page, ARRAY_PUSH(out->stretches, stretch));
}

static void add_to_stretch(engraved_bar *out, placed_note *placed)
{
    engraving *page = out->part->page;
    if (engraving_grew(page, ARRAY_PUSH(out->sounding, (printed_head){placed})) &&
        (out->sounding.count <= LIMIT_NOTES || engraving_check(page, SMUCK_ERROR_LIMIT))) {
        ARRAY_LAST(out->stretches).head_count++;
        ARRAY_LAST(out->stretches).is_rest = placed->note->rest;
    }
}

/** Takes the notes that start at `time`. */
static void take_entries(engraved_bar *out, part_voice *voice, ticks time)
{
    const size_t bar = (size_t)(out->common - out->part->page->bars.items);
    const placed_note *grace = NULL;
    for (; voice->next < voice->notes.count; voice->next++) {
        placed_note *placed = voice->notes.items[voice->next];
        if (placed->bar > bar || MIN(placed->start, out->common->end) > time) {
            return;
        }
        if (placed_is_grace(placed)) {
            const note_notation *notation = &placed->note->notation;
            if (!grace || (notation->grace && !notation->chord)) {
                open_stretch(out, time, time);
            }
            add_to_stretch(out, placed);
            grace = placed;
        } else {
            /* A rest gives way to a note. */
            voice->held.count -= voice->held.count > 0 && ARRAY_LAST(voice->held)->note->rest;
            engraving_grew(out->part->page, ARRAY_PUSH(voice->held, placed));
        }
    }
}

static void cut_stretches(engraved_bar *out, part_voice *voice)
{
    out->stretches.count = out->sounding.count = 0;
    ticks time = out->common->start;
    take_entries(out, voice, time);
    while (time < out->common->end && !out->part->page->error->status) {
        ticks end = out->common->end;
        if (voice->next < voice->notes.count) {
            end = MIN(end, voice->notes.items[voice->next]->start);
        }
        ARRAY_EACH (held, voice->held) {
            end = MIN(end, (*held)->end);
        }
        open_stretch(out, time, end);
        size_t kept = 0;
        ARRAY_EACH (held, voice->held) {
            add_to_stretch(out, *held);
            voice->held.items[kept] = *held;
            kept += (*held)->end > end;
        }
        voice->held.count = kept;
        time = end;
        take_entries(out, voice, time);
    }
}

/* Values that the notes came with */

static const placed_note *leader_of(const engraved_bar *out, const printed_chord *stretch)
{
    return stretch->head_count ? out->sounding.items[stretch->first_head].source : NULL;
}

static bool is_overfull(const engraved_bar *out)
{
    return out->meter.count && out->common->end - out->common->start >
                                   engraving_meter_ticks(out->part->page, out->meter);
}

/** A whole bar's rest does not say how long a pickup or an overfull bar is. */
static bool is_bar_rest(const engraved_bar *out, const printed_chord *stretch)
{
    const common_bar *bar = out->common;
    const ticks full = engraving_meter_ticks(out->part->page, out->meter);
    const bool may_be_pickup = bar->start == 0 || bar->opening.implicit;
    return stretch->is_rest && stretch->length == bar->end - bar->start &&
           (stretch->length == full || (!may_be_pickup && !is_overfull(out)));
}

/** Gives a stretch the value of its notes. False if they have none that fits it. */
static bool take_value(const engraved_bar *out, printed_chord *stretch)
{
    const smuck_note *leader = leader_of(out, stretch)->note;
    const note_notation *notation = &leader->notation;
    stretch->type = notation->type;
    stretch->dots = notation->dots;
    if (notation->tuplet_actual && notation->tuplet_normal) {
        stretch->tuplet_actual = notation->tuplet_actual;
        stretch->tuplet_normal = notation->tuplet_normal;
    }
    if (stretch->length == 0) {
        stretch->type = stretch->type ? stretch->type : TYPE_EIGHTH;
        return true;
    }
    for (size_t i = 0; i < stretch->head_count; i++) {
        const placed_note *placed = out->sounding.items[stretch->first_head + i].source;
        stretch->tuplet_starts |= placed->note->notation.tuplet_starts;
        stretch->tuplet_stops |= placed->note->notation.tuplet_stops;
        if (placed->start != stretch->start || placed->end != stretch->start + stretch->length) {
            return false;
        }
    }
    const bool fits = beat_equal(printed_length(notation), leader->length);
    stretch->fills_bar = is_bar_rest(out, stretch) && (notation->measure_rest || !fits);
    return fits || stretch->fills_bar;
}

/** Whether every stretch has a value, and every tuplet both ends of its bracket. */
static bool take_values(engraved_bar *out)
{
    bool fit = !out->part->page->is_rounded;
    unsigned open = 0;
    ARRAY_EACH (stretch, out->stretches) {
        const placed_note *leader = leader_of(out, stretch);
        if (!leader) {
            fit &= !open;
            continue;
        }
        fit &= take_value(out, stretch) && !(open & stretch->tuplet_starts);
        open |= stretch->tuplet_starts;
        /* The two notes of a tremolo share one value, which is written as a tuplet. */
        const bool needs_bracket =
            stretch->tuplet_actual != stretch->tuplet_normal && !leader->note->notation.tremolo;
        fit &= stretch->length == 0 || open || !needs_bracket;
        fit &= !(stretch->tuplet_stops & ~open);
        open &= ~(unsigned)stretch->tuplet_stops;
    }
    return fit && !open;
}

/* Chords */

/** Adds `chord`, with a head for each note of the stretch that it is a piece of. */
static void add_chord(engraved_bar *out, printed_chord chord, const printed_chord *stretch)
{
    engraving *page = out->part->page;
    chord.first_head = out->heads.count;
    for (size_t i = 0; i < stretch->head_count && count_head(page); i++) {
        placed_note *source = out->sounding.items[stretch->first_head + i].source;
        const bool is_grace = chord.length == 0;
        const printed_head head = {source, chord.start, is_grace || source->start == chord.start,
                                   is_grace || source->end == chord.start + chord.length};
        engraving_grew(page, ARRAY_PUSH(out->heads, head));
    }
    chord.head_count = out->heads.count - chord.first_head;
    if (stretch->head_count > 0 || count_head(page)) {
        engraving_grew(page, ARRAY_PUSH(out->chords, chord));
    }
}

static void fill_stretch(engraved_bar *out, const printed_chord *stretch, size_t *next_tuplet)
{
    engraving *page = out->part->page;
    const ticks end = stretch->start + stretch->length;
    for (ticks time = stretch->start; time < end && !page->error->status;) {
        const tuplet_span *ahead =
            *next_tuplet < out->tuplets.count ? &out->tuplets.items[*next_tuplet] : NULL;
        const tuplet_span *tuplet = ahead && ahead->start <= time ? ahead : NULL;
        const ticks until = tuplet ? MIN(end, tuplet->end) : ahead ? MIN(end, ahead->start) : end;
        const note_value value =
            rhythm_next_value(&out->pulse, tuplet, time, until, stretch->is_rest);
        printed_chord chord = {time,
                               value.length,
                               .type = (uint8_t)value.type,
                               .dots = (uint8_t)value.dots,
                               .is_rest = stretch->is_rest,
                               .is_hidden = stretch->is_hidden};
        time += value.length;
        if (tuplet) {
            chord.tuplet_actual = (uint16_t)tuplet->actual;
            chord.tuplet_normal = (uint16_t)tuplet->normal;
            chord.tuplet_starts = chord.start == tuplet->start;
            chord.tuplet_stops = time == tuplet->end;
            *next_tuplet += chord.tuplet_stops;
        }
        if (!value.is_exact) {
            sink_lose(page->sink, "true note values for times off the grid (quantize first)");
        }
        if (value.type) {
            add_chord(out, chord, stretch);
        } else if (stretch->head_count > 0 || is_overfull(out)) {
            chord.type = TYPE_32ND;
            add_chord(out, chord, stretch);
        }
    }
}

static void find_tuplets(engraved_bar *out)
{
    out->cuts.count = 0;
    bool grew = ARRAY_PUSH(out->cuts, out->common->start);
    ARRAY_EACH (stretch, out->stretches) {
        if (stretch->length > 0) {
            grew &= ARRAY_PUSH(out->cuts, stretch->start + stretch->length);
        }
    }
    engraving_grew(out->part->page, grew && rhythm_find_tuplets(&out->pulse, out->cuts.items,
                                                                out->cuts.count, &out->tuplets));
}

/**
 * A gap that an engraver left stays, in one voice of several and where a voice waits for an
 * overfull bar to end. But something must reach that end, or a reader could not tell where it is.
 */
static bool stays_empty(const engraved_bar *out, const printed_chord *gap, bool is_alone)
{
    const bool waits = gap->start > out->common->start &&
                       gap->start + gap->length == out->common->end && out->common->is_full;
    return is_overfull(out) ? waits : !is_alone;
}

void engrave_chords(engraved_bar *out, printed_voice *line, bool is_alone)
{
    line->first_chord = out->chords.count;
    cut_stretches(out, line->voice);
    const bool has_values = take_values(out);
    out->tuplets.count = 0;
    out->pulse.is_loose = false;
    if (!has_values) {
        find_tuplets(out);
    }
    size_t next_tuplet = 0;
    ARRAY_EACH (stretch, out->stretches) {
        const bool is_gap = stretch->head_count == 0;
        if (is_gap && has_values && stays_empty(out, stretch, is_alone)) {
            continue;
        }
        stretch->is_hidden =
            is_gap && !is_alone && (has_values || line->voice->layer >= LAYERS_WITH_RESTS);
        if (stretch->length == 0 || (has_values && !is_gap)) {
            add_chord(out, *stretch, stretch);
        } else if (is_bar_rest(out, stretch)) {
            add_chord(out,
                      (printed_chord){stretch->start, stretch->length, .is_rest = true,
                                      .fills_bar = true},
                      stretch);
        } else {
            fill_stretch(out, stretch, &next_tuplet);
        }
    }
    line->chord_count = out->chords.count - line->first_chord;
}
