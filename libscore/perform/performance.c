#include "performance.h"

#include <score/limits.h>

enum { VOICES = UINT8_MAX + 1 };

bool performance_check(performance *play, smuck_status status)
{
    if (status && !play->status) {
        play->status = smuck_check(play->error, status);
    }
    return !play->status;
}

static int compare_notes(const void *a, const void *b)
{
    const played_note *first = a;
    const played_note *second = b;
    if (first->note->voice != second->note->voice) {
        return first->note->voice - second->note->voice;
    }
    if (!beat_equal(first->start, second->start)) {
        return beat_less(first->start, second->start) ? -1 : 1;
    }
    const int by_grace = !first->note->notation.grace - !second->note->notation.grace;
    return by_grace ? by_grace : ORDER_OF(first->order, second->order);
}

static void sort_notes(performance *play)
{
    for (size_t i = 1; i < play->notes.count; i++) {
        if (compare_notes(&play->notes.items[i - 1], &play->notes.items[i]) > 0) {
            ARRAY_SORT(play->notes, compare_notes);
            return;
        }
    }
}

chord_span chord_at(const performance *play, size_t first)
{
    size_t end = first < play->notes.count ? first + 1 : first;
    while (end < play->notes.count && play->notes.items[end].in_chord) {
        end++;
    }
    return (chord_span){first, end};
}

/** Files put a chord's signs on one of its notes. */
static void share_signs(performance *play, chord_span chord)
{
    enum { OWN_SIGNS = ORNAMENT_SIGNS | SIGN_WAVY_START | SIGN_WAVY_STOP | GLISSANDO_SIGNS };
    note_notation shared = {0};
    for (size_t i = chord.first; i < chord.end; i++) {
        const note_notation *notation = &play->notes.items[i].note->notation;
        shared.signs |= notation->signs & ~(uint32_t)OWN_SIGNS;
        shared.slur_starts |= notation->slur_starts;
        shared.slur_stops |= notation->slur_stops;
        shared.arpeggio = shared.arpeggio ? shared.arpeggio : notation->arpeggio;
        if (!shared.tremolo) {
            shared.tremolo = notation->tremolo;
            shared.tremolo_beams = notation->tremolo_beams;
        }
    }
    for (size_t i = chord.first; i < chord.end; i++) {
        note_notation *notation = &play->notes.items[i].note->notation;
        notation->signs |= shared.signs;
        notation->slur_starts = shared.slur_starts;
        notation->slur_stops = shared.slur_stops;
        notation->arpeggio = shared.arpeggio;
        notation->tremolo = shared.tremolo;
        notation->tremolo_beams = shared.tremolo_beams;
    }
}

static void find_chords(performance *play)
{
    for (size_t i = 1; i < play->notes.count; i++) {
        played_note *played = &play->notes.items[i];
        const played_note *before = played - 1;
        const note_notation *notation = &played->note->notation;
        played->in_chord = played->note->voice == before->note->voice &&
                           beat_equal(played->start, before->start) &&
                           !notation->grace == !before->note->notation.grace &&
                           (!notation->grace || notation->chord);
    }
    for (chord_span chord = chord_at(play, 0); chord.first < chord.end;
         chord = chord_at(play, chord.end)) {
        if (chord.end - chord.first > 1) {
            share_signs(play, chord);
        }
    }
}

static bool is_dropped(const smuck_note *note, bool keep_graces)
{
    return note->notation.cue || (note->notation.grace && (!keep_graces || note->rest));
}

/** Finds where each voice starts in the list, and returns the number of notes in all. */
static size_t lay_out_voices(const smuck_part *part, bool keep_graces, size_t starts[VOICES])
{
    PART_EACH_NOTE (note, part) {
        starts[note->voice] += !is_dropped(note, keep_graces);
    }
    size_t count = 0;
    for (size_t voice = 0; voice < VOICES; voice++) {
        const size_t size = starts[voice];
        starts[voice] = count;
        count += size;
    }
    return count;
}

void performance_take_notes(performance *play, bool keep_graces)
{
    /* Dealt out by voice, the notes of a file are nearly always in order already. */
    size_t next[VOICES] = {0};
    const size_t count = lay_out_voices(play->part, keep_graces, next);
    if (!performance_check(play,
                           ARRAY_RESERVE(play->notes, count) ? SMUCK_OK : SMUCK_ERROR_MEMORY)) {
        return;
    }
    play->notes.count = count;
    memset(play->tied_graces, 0, sizeof play->tied_graces);
    const uint8_t program = (uint8_t)play->part->settings[SMUCK_PART_PROGRAM];
    EACH_CHILD (measure, play->part->measures) {
        for (size_t i = 0; i < measure->notes.count; i++) {
            smuck_note *note = measure->notes.items[i];
            if (is_dropped(note, keep_graces)) {
                play->tied_graces[(int)note->pitch & 127] |=
                    note->notation.grace && note->notation.tie_stop;
                smuck_note_free(note);
                continue;
            }
            const smuck_beat start = smuck_note_position(note);
            const smuck_beat end = smuck_beat_add(start, note->length);
            const size_t index = next[note->voice]++;
            play->notes.items[index] = (played_note){note,     measure,         start,     end,
                                                     NOT_TIED, (uint32_t)index, UNSLURRED, program};
            note->measure = NULL;
            performance_check(play, smuck_beat_is_valid(end) ? SMUCK_OK : SMUCK_ERROR_OVERFLOW);
        }
        measure->notes.count = 0;
        measure->content_end = BEAT_ZERO;
        measure->length_is_set = true;
    }
    if (!play->status) {
        sort_notes(play);
        find_chords(play);
    }
}

/** What is left of a note's notation once it has been played: how it looks, not how it sounds. */
static note_notation appearance_of(const note_notation *notation)
{
    return (note_notation){
        .tuplet_actual = notation->tuplet_actual,
        .tuplet_normal = notation->tuplet_normal,
        .type = notation->type,
        .dots = notation->dots,
        .head = notation->head,
        .staff_step = notation->staff_step,
        .hidden = notation->hidden,
        .small = notation->small,
        .unpitched = notation->unpitched,
        .measure_rest = notation->measure_rest,
        .own_velocity = notation->own_velocity,
    };
}

static smuck_status return_note(const performance *play, const played_note *played)
{
    smuck_measure *measure = played->measure;
    smuck_note *note = played->note;
    note->onset = smuck_beat_subtract(played->start, measure->onset);
    if (note->onset.numerator < 0 || !beat_less(note->onset, measure->length)) {
        note->onset = played->start;
        measure = part_locate(play->part, &note->onset);
    }
    note->length = beat_max(played_length(played), BEAT_ZERO);
    note->notation = appearance_of(&note->notation);
    return measure_add_keeping_id(measure, note);
}

void performance_return_notes(performance *play)
{
    ARRAY_EACH (played, play->notes) {
        if (play->status) {
            smuck_note_free(played->note);
        } else if (played->note) {
            performance_check(play, return_note(play, played));
        }
    }
    play->notes.count = 0;
    if (!play->status) {
        performance_check(play, part_put_events(play->part, &play->events));
    }
    ARRAY_FREE(play->events);
}

note_selection select_notes(performance *play, bool (*wanted)(const played_note *),
                            int (*compare)(const void *, const void *))
{
    note_selection selection = {0};
    ARRAY_EACH (played, play->notes) {
        if (played->note && !played->note->rest && wanted(played) &&
            !ARRAY_PUSH(selection, played)) {
            performance_check(play, SMUCK_ERROR_MEMORY);
        }
    }
    ARRAY_SORT(selection, compare);
    return selection;
}

static bool has_length(const played_note *played)
{
    return beat_less(played->start, played->end);
}

int compare_by_time(const void *a, const void *b)
{
    const played_note *first = *(played_note *const *)a;
    const played_note *second = *(played_note *const *)b;
    if (!beat_equal(first->start, second->start)) {
        return beat_less(first->start, second->start) ? -1 : 1;
    }
    const int by_pitch = ORDER_OF(first->note->pitch, second->note->pitch);
    return by_pitch ? by_pitch : ORDER_OF(first, second);
}

note_selection notes_by_time(performance *play)
{
    return select_notes(play, has_length, compare_by_time);
}

smuck_beat written_position(const performance *play, const smuck_measure *measure,
                            smuck_beat position)
{
    const smuck_measure *written = smuck_part_measure(play->written, measure->origin);
    return !written || beat_equal(written->onset, measure->onset)
               ? position
               : smuck_beat_add(written->onset, smuck_beat_subtract(position, measure->onset));
}

void send_event(performance *play, smuck_event_kind kind, smuck_beat position, int number,
                int value)
{
    const placed_event placed = {
        {kind, position, number, value}, 0, (ptrdiff_t)play->events_sent++};
    performance_check(play, ARRAY_PUSH(play->events, placed) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

bool allow_events(performance *play, size_t count)
{
    if (play->events_sent + count > LIMIT_MARKS && !play->warned_of_events) {
        play->warned_of_events = true;
        smuck_warn(
            play->warnings,
            "the score needs over %d controller changes, so later notes do not swell or bend, and "
            "pedalling is not carried on",
            LIMIT_MARKS);
    }
    return !play->status && !play->warned_of_events;
}

smuck_beat quick_length(const performance *play, smuck_beat position)
{
    enum { FEWEST_A_SECOND = 8, FINEST = 64 };
    const double beats_a_second =
        smuck_score_bpm_at(play->part->score, smuck_beat_to_double(position)) / 60;
    int64_t to_a_beat = 2;
    while (to_a_beat < FINEST && (double)to_a_beat * beats_a_second <= FEWEST_A_SECOND) {
        to_a_beat *= 2;
    }
    return (smuck_beat){1, to_a_beat};
}
