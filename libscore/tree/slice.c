#include <score/beat_math.h>
#include <score/nodes.h>
#include <support/midi_parameters.h>

/** The stretch of time to keep. */
typedef struct {
    smuck_beat from;
    smuck_beat to;
} window;

static bool is_window(smuck_beat from, smuck_beat to)
{
    return beat_is_span(from) && beat_is_span(to) && !beat_less(to, from);
}

static bool contains(window kept, smuck_beat beat)
{
    return !beat_less(beat, kept.from) && beat_less(beat, kept.to);
}

/** `kept`, as seen from the start of `measure`. */
static window within(window kept, const smuck_measure *measure)
{
    return (window){smuck_beat_subtract(kept.from, measure->onset),
                    smuck_beat_subtract(kept.to, measure->onset)};
}

/** Where a time in a cut measure comes to lie. What came before the window lies at its start. */
static smuck_beat shifted(window kept, smuck_beat beat)
{
    return beat_max(BEAT_ZERO, smuck_beat_subtract(beat, beat_max(BEAT_ZERO, kept.from)));
}

static smuck_status copy_notes(smuck_measure *slice, const smuck_measure *measure, window kept)
{
    EACH_CHILD (note, measure->notes) {
        const smuck_beat start = beat_max(note->onset, kept.from);
        const smuck_beat end = beat_min(note_end(note), kept.to);
        if (!beat_less(start, end) && !contains(kept, note->onset)) {
            continue;
        }
        smuck_note *copy = smuck_note_copy(note);
        if (copy) {
            copy->onset = shifted(kept, start);
            copy->length = smuck_beat_subtract(end, start);
            copy->notation.tie_stop &= beat_less(kept.from, start);
            copy->notation.tie_start &= beat_less(end, kept.to);
        }
        const smuck_status status = smuck_measure_add(slice, copy);
        if (status) {
            return status;
        }
    }
    return SMUCK_OK;
}

static bool sets_the_same(const smuck_event *a, const smuck_event *b)
{
    /* What data entry sets depends on the selections before it, so all of those are kept. */
    return a->kind == b->kind && a->number == b->number && a->kind != SMUCK_EVENT_SYSEX &&
           !midi_event_is_for_parameter(a);
}

/** Whether `beat` is the closing barline of `measure`, and the window ends there too. */
static bool closes(window kept, const smuck_measure *measure, smuck_beat beat)
{
    return beat_equal(beat, kept.to) && beat_equal(kept.to, measure->length);
}

static void erase_overridden(smuck_measure *slice, const smuck_event *event)
{
    const bool selects_bank =
        event->kind == SMUCK_EVENT_CONTROLLER &&
        (event->number == SMUCK_CC_BANK || event->number == SMUCK_CC_BANK_FINE);
    for (size_t old = slice->events.count; old-- > 0;) {
        /* A program keeps the bank that it was chosen from. */
        if (selects_bank && slice->events.items[old].kind == SMUCK_EVENT_PROGRAM) {
            return;
        }
        if (sets_the_same(&slice->events.items[old], event)) {
            smuck_measure_erase_event(slice, old);
        }
    }
}

static smuck_status copy_events(smuck_measure *slice, const smuck_measure *measure, window kept)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < measure->events.count; i++) {
        smuck_event event = measure->events.items[i];
        const bool earlier = beat_less(event.onset, kept.from);
        if (earlier ? event.kind == SMUCK_EVENT_META
                    : !contains(kept, event.onset) && !closes(kept, measure, event.onset)) {
            continue;
        }
        if (earlier) {
            erase_overridden(slice, &event);
        }
        event.onset = shifted(kept, event.onset);
        status = smuck_measure_add_event(slice, &event);
    }
    return status;
}

static smuck_status copy_marks(smuck_measure *slice, const smuck_measure *measure, window kept)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < measure->marks.count; i++) {
        score_mark mark = measure->marks.items[i];
        const bool earlier = beat_less(mark.onset, kept.from);
        if (earlier ? !mark_persists(&mark)
                    : !contains(kept, mark.onset) && !closes(kept, measure, mark.onset)) {
            continue;
        }
        for (size_t old = slice->marks.count; earlier && old-- > 0;) {
            const score_mark *other = &slice->marks.items[old];
            if (other->staff == mark.staff && marks_set_the_same(other, &mark)) {
                free(other->text);
                ARRAY_ERASE(slice->marks, old, 1);
            }
        }
        mark.onset = shifted(kept, mark.onset);
        status = measure_add_mark(slice, &mark);
    }
    return status;
}

/** Copies into `slice` what `measure` has in the window, and what it leaves in force there. */
static smuck_status copy_contents(smuck_measure *slice, const smuck_measure *measure, window kept)
{
    smuck_status status = copy_notes(slice, measure, kept);
    if (!status) {
        status = copy_events(slice, measure, kept);
    }
    return status ? status : copy_marks(slice, measure, kept);
}

/** An empty measure for the share of `measure` that lies in the window. */
static smuck_measure *cut_frame(const smuck_measure *measure, window kept)
{
    smuck_measure *slice = measure_copy_empty(measure);
    if (!slice ||
        smuck_measure_set_length(slice, shifted(kept, beat_min(measure->length, kept.to)))) {
        smuck_measure_free(slice);
        return NULL;
    }
    if (beat_less(BEAT_ZERO, kept.from)) {
        slice->opening = (opening_barline){0};
    }
    if (beat_less(kept.to, measure->length)) {
        slice->closing = (closing_barline){0};
    }
    return slice;
}

smuck_measure *smuck_measure_slice(const smuck_measure *measure, smuck_beat from, smuck_beat to)
{
    const window kept = {from, to};
    smuck_measure *slice = is_window(from, to) ? cut_frame(measure, kept) : NULL;
    if (slice && copy_contents(slice, measure, kept)) {
        smuck_measure_free(slice);
        return NULL;
    }
    return slice;
}

static smuck_status slice_measures(smuck_part *slice, const smuck_part *part, window kept)
{
    smuck_status status = SMUCK_OK;
    size_t copied = 0;
    for (size_t i = smuck_part_measure_at(part, kept.from); !status && i < part->measures.count;
         i++) {
        const smuck_measure *measure = part->measures.items[i];
        if (!beat_less(measure->onset, kept.to)) {
            break;
        }
        status = smuck_part_add(slice, cut_frame(measure, within(kept, measure)));
        /* The first measure also takes what still sounds from all those before it. */
        for (; !status && copied <= i; copied++) {
            const smuck_measure *source = part->measures.items[copied];
            status = copy_contents(ARRAY_LAST(slice->measures), source, within(kept, source));
        }
    }
    return status;
}

smuck_part *smuck_part_slice(const smuck_part *part, smuck_beat from, smuck_beat to)
{
    smuck_part *slice = is_window(from, to) ? part_copy_empty(part) : NULL;
    const bool has_music = beat_less(from, beat_min(to, smuck_part_length(part)));
    if (slice && has_music && slice_measures(slice, part, (window){from, to})) {
        smuck_part_free(slice);
        return NULL;
    }
    return slice;
}

smuck_score *smuck_score_slice(const smuck_score *score, smuck_beat from, smuck_beat to)
{
    const window kept = {from, to};
    smuck_score *slice = is_window(from, to) ? score_copy_empty(score) : NULL;
    smuck_status status = slice ? SMUCK_OK : SMUCK_ERROR_MEMORY;
    for (size_t i = 0; !status && i < score->parts.count; i++) {
        status = score_add_keeping_ids(slice, smuck_part_slice(score->parts.items[i], from, to));
    }
    for (size_t i = 0; !status && i < score->tempi.count; i++) {
        const tempo_step *step = &score->tempi.items[i];
        if (beat_less(step->onset, to)) {
            status = smuck_score_set_tempo(slice, shifted(kept, step->onset), step->bpm);
        }
    }
    for (size_t i = 0; !status && i < score->loose_events.count; i++) {
        loose_event loose = score->loose_events.items[i];
        const bool sets_up = loose.event.kind != SMUCK_EVENT_META;
        if (sets_up ? beat_less(loose.event.onset, to) : contains(kept, loose.event.onset)) {
            loose.event.onset = shifted(kept, loose.event.onset);
            status = score_add_loose_event(slice, &loose);
        }
    }
    if (status) {
        smuck_score_free(slice);
        return NULL;
    }
    return slice;
}
