#include "warp.h"

#include "bars.h"
#include "contents.h"
#include "controls.h"

#include <score/meta_event.h>

static smuck_beat warped(const time_warp *warp, const smuck_part *part, smuck_beat position)
{
    return beat_max(BEAT_ZERO, warp->move(warp, part_measure_holding(part, position), position));
}

static bool is_within(const smuck_measure *measure, smuck_beat position)
{
    return !beat_less(position, measure->onset) &&
           beat_less(position, smuck_beat_add(measure->onset, measure->length));
}

static void warp_note(detached_note *detached, const time_warp *warp)
{
    smuck_note *note = detached->note;
    const smuck_measure *home = detached->home;
    smuck_beat start = warped(warp, home->part, note->onset);
    const smuck_beat end = warped(warp, home->part, note_end(note));
    if (warp->confined && !note->rest && is_within(home, note->onset) && !is_within(home, start)) {
        const bool has_grid = smuck_beat_is_valid(warp->shortest) && beat_less(home->onset, start);
        start = has_grid ? beat_max(home->onset, smuck_beat_subtract(start, warp->shortest))
                         : note->onset;
    }
    smuck_beat length = smuck_beat_subtract(end, start);
    if (note->length.numerator == 0) {
        length = BEAT_ZERO;
    } else if (!beat_less(start, end) && note->rest) {
        smuck_note_free(note);
        detached->note = NULL;
        return;
    } else if (!beat_less(start, end)) {
        length = smuck_beat_is_valid(warp->shortest) ? warp->shortest : note->length;
    }
    if (!beat_equal(length, note->length)) {
        note_forget_value(note);
    }
    note->onset = start;
    note->length = length;
}

static bool sets_up(const smuck_event *event)
{
    const int control = control_of(event);
    return control == CONTROL_PROGRAM || control == SMUCK_CC_BANK ||
           control == SMUCK_CC_BANK_FINE ||
           (control == NO_CONTROL && event->kind != SMUCK_EVENT_KEY_PRESSURE);
}

/** Where an onset in `measure` goes, staying in it. */
static smuck_beat warped_onset(const time_warp *warp, const smuck_measure *measure,
                               smuck_beat onset)
{
    const smuck_beat position = warped(warp, measure->part, smuck_beat_add(measure->onset, onset));
    return beat_min(beat_max(BEAT_ZERO, smuck_beat_subtract(position, measure->onset)),
                    beat_max(measure->length, onset));
}

/** Going backwards, each is kept from passing the one after it, so the order holds. */
static bool warp_signs(smuck_measure *measure, const time_warp *warp, smuck_beat entrance)
{
    bool fits = true;
    smuck_beat latest = BEAT_INVALID;
    for (size_t i = measure->events.count; i-- > 0;) {
        smuck_event *event = &measure->events.items[i];
        const smuck_beat moved = warped_onset(warp, measure, event->onset);
        if (warp->moves_controls) {
            event->onset = moved;
        } else if (sets_up(event) ||
                   !beat_less(entrance, smuck_beat_add(measure->onset, event->onset))) {
            event->onset = beat_min(event->onset, moved);
        }
        latest = event->onset = beat_min(event->onset, latest);
        fits &= smuck_beat_is_valid(latest);
    }
    latest = BEAT_INVALID;
    for (size_t i = measure->marks.count; i-- > 0;) {
        score_mark *mark = &measure->marks.items[i];
        latest = mark->onset = beat_min(warped_onset(warp, measure, mark->onset), latest);
        fits &= smuck_beat_is_valid(latest);
    }
    return fits;
}

smuck_status part_warp(smuck_part *part, const time_warp *warp)
{
    const smuck_beat entrance = part_entrance(part);
    bool fits = true;
    EACH_CHILD (measure, part->measures) {
        fits &= warp_signs(measure, warp, entrance);
    }
    detached_notes notes = {0};
    smuck_status status = fits ? part_detach_notes(part, &notes) : SMUCK_ERROR_OVERFLOW;
    const smuck_beat length = smuck_part_length(part);
    smuck_beat end = length;
    ARRAY_EACH (each, notes) {
        if (!warp->spares_tuplets || !each->note->notation.tuplet_actual) {
            warp_note(each, warp);
        }
        if (each->note && !beat_less(each->note->onset, length)) {
            end = beat_max(end, note_end(each->note));
        }
    }
    return part_attach_notes(part, &notes, status ? status : part_extend(part, end));
}

void score_warp_words(smuck_score *score, const time_warp *warp)
{
    const smuck_part *guide = score_guide(score);
    for (size_t i = 0; guide && guide->measures.count > 0 && i < score->loose_events.count; i++) {
        smuck_event *event = &score->loose_events.items[i].event;
        const smuck_beat moved = warped(warp, guide, event->onset);
        if (event->kind == SMUCK_EVENT_META && event->number <= META_LAST_TEXT &&
            smuck_beat_is_valid(moved)) {
            event->onset = moved;
        }
    }
}
