/* A part's marks, with those that stand for tempi and for MIDI events. */
#include "part.h"

#include <score/beat_math.h>
#include <score/meta_event.h>

#include <glib.h>

#include <math.h>

/** Of a score that has printed none, a tempo is printed if it lasts so many beats. */
enum { SHORTEST_PRINTED_TEMPO = 4 };

static placed_mark place_in(const engraved_part *out, const smuck_measure *measure,
                            smuck_beat onset, mark_kind kind)
{
    const engraving *page = out->page;
    const ticks time = engraving_ticks(page, smuck_beat_add(measure->onset, onset));
    const size_t bar = engraving_bar_in(page, measure, time);
    return (placed_mark){kind, MIN(time, page->bars.items[bar].end), bar, -1};
}

static void add_written(engraved_part *out, const smuck_measure *measure, const score_mark *mark)
{
    placed_mark placed = place_in(out, measure, mark->onset, mark->kind);
    placed.staff = mark->staff < out->staves ? mark->staff : out->staves - 1;
    placed.value = mark->value;
    placed.number = mark->number;
    placed.text = mark->text;
    placed.placement = mark->placement;
    if (mark->kind == MARK_METRONOME) {
        const smuck_beat position = smuck_beat_add(measure->onset, mark->onset);
        placed.bpm = smuck_score_bpm_at(out->page->score, smuck_beat_to_double(position));
    }
    /* A file lists voice after voice, so with several, a transposition can change only at a bar. */
    const common_bar *bar = &out->page->bars.items[placed.bar];
    if (mark->kind == MARK_TRANSPOSITION && out->voices.count > 1 && placed.time > bar->start) {
        placed.time = bar->end;
        placed.bar++;
    }
    engraved_part_add_mark(out, placed);
}

/** A MIDI file may give its keys on one track alone. The other tracks take them from there. */
static void add_keys(engraved_part *out)
{
    const engraving *page = out->page;
    engraved_part_add_mark(out, (placed_mark){MARK_KEY, .staff = -1, .value = page->opening_key});
    const smuck_part *keyed = smuck_score_part(page->score, 0);
    if (!keyed || out->part->track < 0 || part_has_mark(out->part, MARK_KEY)) {
        return;
    }
    EACH_CHILD (measure, keyed->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_KEY) {
                add_written(out, measure, mark);
            }
        }
    }
}

/** What a part's events have done so far. */
typedef struct {
    int program;
    bool pedals[SMUCK_CC_SOFT - SMUCK_CC_SUSTAIN + 1];
} playing_state;

/** Whether an event only sets what the part starts with anyway. */
static bool is_setting(const int *settings, const smuck_event *event)
{
    if (event->kind != SMUCK_EVENT_CONTROLLER) {
        return event->kind == SMUCK_EVENT_BEND && event->value == 0;
    }
    switch (event->number) {
    case SMUCK_CC_BANK:
        return event->value == settings[SMUCK_PART_BANK] / 128;
    case SMUCK_CC_BANK_FINE:
        return event->value == settings[SMUCK_PART_BANK] % 128;
    case SMUCK_CC_VOLUME:
        return event->value == settings[SMUCK_PART_VOLUME];
    case SMUCK_CC_PAN:
        return event->value == settings[SMUCK_PART_PAN];
    default:
        return false;
    }
}

static bool is_pedal(const smuck_event *event)
{
    return event->kind == SMUCK_EVENT_CONTROLLER &&
           (event->number == SMUCK_CC_SUSTAIN || event->number == SMUCK_CC_SOSTENUTO ||
            event->number == SMUCK_CC_SOFT);
}

static void add_event(engraved_part *out, const smuck_measure *measure, const smuck_event *event,
                      playing_state *state)
{
    static const char *const losses[] = {
        [SMUCK_EVENT_CONTROLLER] = "controllers",
        [SMUCK_EVENT_BEND] = "pitch bends",
        [SMUCK_EVENT_PRESSURE] = "pressure",
        [SMUCK_EVENT_KEY_PRESSURE] = "pressure",
        [SMUCK_EVENT_SYSEX] = "SysEx",
        [SMUCK_EVENT_META] = "MIDI meta events",
    };
    if (is_pedal(event)) {
        bool *is_down = &state->pedals[event->number - SMUCK_CC_SUSTAIN];
        if (*is_down != (event->value >= 64)) {
            placed_mark mark = place_in(out, measure, event->onset, MARK_PEDAL);
            mark.staff = out->staves - 1;
            mark.number = event->number;
            mark.value = *is_down = !*is_down;
            mark.placement = PLACED_BELOW;
            engraved_part_add_mark(out, mark);
        }
    } else if (event->kind == SMUCK_EVENT_PROGRAM) {
        if (state->program != event->value) {
            placed_mark mark = place_in(out, measure, event->onset, MARK_INSTRUMENT);
            mark.number = state->program = event->value;
            engraved_part_add_mark(out, mark);
        }
    } else if (!is_setting(out->part->settings, event)) {
        sink_lose(out->page->sink, losses[event->kind]);
    }
}

/** The note that a meter is counted in, in beats. */
static double counted_note(smuck_meter meter)
{
    return meter.unit == 8 && meter.count % 3 == 0 && meter.count > 3 ? 1.5
           : meter.unit == 2                                          ? 2
                                                                      : 1;
}

/** MIDI cannot hold 72 beats a minute exactly, but that is what its 72.00003 means. */
static double meant_tempo(const smuck_score *score, double bpm)
{
    const double plain = round(bpm * 100) / 100;
    return score->resolution && plain > 0 && round(6e7 / plain) == round(6e7 / bpm) ? plain : bpm;
}

static void add_tempi(engraved_part *out)
{
    const engraving *page = out->page;
    const tempo_map *tempi = &page->score->tempi;
    double printed = 0;
    ARRAY_EACH (step, *tempi) {
        const ticks time = engraving_ticks(page, step->onset);
        placed_mark mark = {MARK_METRONOME,
                            time,
                            engraving_bar_at(page, time),
                            -1,
                            .placement = PLACED_ABOVE,
                            .bpm = meant_tempo(page->score, step->bpm)};
        const common_bar *bar = &page->bars.items[mark.bar];
        const bool lasts = step == &ARRAY_LAST(*tempi)
                               ? mark.bar + 1 < page->bars.count
                               : step[1].beat - step->beat >= SHORTEST_PRINTED_TEMPO;
        if (!page->has_types && (time == 0 || lasts) && fabs(step->bpm - printed) >= 1) {
            mark.value = counted_note(bar->meter);
            printed = step->bpm;
        }
        if (time <= bar->end) {
            engraved_part_add_mark(out, mark);
        }
    }
}

/** Names and lyrics are among these events too, but the tree has them in their own places. */
static void note_loose_events(const engraving *page)
{
    ARRAY_EACH (loose, page->score->loose_events) {
        const int type = loose->event.kind == SMUCK_EVENT_META ? loose->event.number : -1;
        if (type < 0) {
            sink_lose(page->sink, "events of channels that have no notes");
        } else if (!midi_event_is_bookkeeping(&loose->event) && type != META_NAME &&
                   type != META_COPYRIGHT && type != META_LYRIC) {
            sink_lose(page->sink, "MIDI meta events");
        }
    }
}

static int compare_marks(const void *a, const void *b)
{
    const placed_mark *first = a;
    const placed_mark *second = b;
    const int by_bar = ORDER_OF(first->bar, second->bar);
    const int by_time = by_bar ? by_bar : ORDER_OF(first->time, second->time);
    return by_time ? by_time : ORDER_OF(first->order, second->order);
}

/** A metronome mark states its tempo, so the tempo map need not. */
static void drop_restated_tempi(engraved_part *out)
{
    size_t kept = 0;
    ticks stated = -1;
    ARRAY_EACH (mark, out->marks) {
        if (mark->kind != MARK_METRONOME || mark->time != stated || mark->value > 0) {
            out->marks.items[kept++] = *mark;
        }
        stated = mark->kind == MARK_METRONOME ? mark->time : stated;
    }
    out->marks.count = kept;
}

void engrave_marks(engraved_part *out)
{
    const engraving *page = out->page;
    if (!out->settings[SMUCK_PART_PERCUSSION]) {
        add_keys(out);
    }
    playing_state state = {out->part->settings[SMUCK_PART_PROGRAM]};
    EACH_CHILD (measure, out->part->measures) {
        if (measure->text) {
            placed_mark mark = place_in(out, measure, BEAT_ZERO, MARK_REHEARSAL);
            mark.text = measure->text;
            mark.placement = PLACED_ABOVE;
            engraved_part_add_mark(out, mark);
        }
        ARRAY_EACH (mark, measure->marks) {
            add_written(out, measure, mark);
        }
        ARRAY_EACH (event, measure->events) {
            add_event(out, measure, event, &state);
        }
    }
    if (page->score->parts.count == 0 || out->part == page->score->parts.items[0]) {
        add_tempi(out);
        note_loose_events(page);
    }
    ARRAY_SORT(out->marks, compare_marks);
    drop_restated_tempi(out);
}
