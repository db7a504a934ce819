/*
 * A printed voice has one chord at a time. Notes of a stream that start and end together are a
 * chord, and a chord takes the first of the stream's voices that is free. If none is, it joins one
 * as tied notes.
 */
#include "part.h"

#include <math.h>

enum { STREAMS_ON_A_STAFF = UINT8_MAX + 1, VOICE_NUMBERS = 4096 };

typedef struct {
    placed_note *const *notes;
    size_t count;
    double top;
} chord;

typedef ARRAY(chord) chord_list;

static int compare_entries(const placed_note *a, const placed_note *b)
{
    return a->stream != b->stream ? a->stream - b->stream
           : a->start != b->start ? ORDER_OF(a->start, b->start)
           : a->bar != b->bar     ? ORDER_OF(a->bar, b->bar)
                                  : placed_is_grace(b) - placed_is_grace(a);
}

/** 0 for two notes that can share a stem. */
static int compare_stems(const placed_note *a, const placed_note *b)
{
    const int by_entry = compare_entries(a, b);
    return by_entry || placed_is_grace(a)   ? by_entry
           : a->end != b->end               ? ORDER_OF(a->end, b->end)
           : a->stem_staff != b->stem_staff ? a->stem_staff - b->stem_staff
           : a->note->rest != b->note->rest ? a->note->rest - b->note->rest
                                            : a->note->notation.cue - b->note->notation.cue;
}

static int compare_notes(const void *a, const void *b)
{
    const placed_note *first = *(placed_note *const *)a;
    const placed_note *second = *(placed_note *const *)b;
    const int by_stem = compare_stems(first, second);
    return by_stem ? by_stem : ORDER_OF(first, second);
}

/** Of chords that start together, the highest chooses first, and rests last. */
static int compare_chords(const void *a, const void *b)
{
    const chord *first = a;
    const chord *second = b;
    const int by_entry = compare_entries(first->notes[0], second->notes[0]);
    const int by_staff = first->notes[0]->stem_staff - second->notes[0]->stem_staff;
    return by_entry                    ? by_entry
           : by_staff                  ? by_staff
           : first->top != second->top ? ORDER_OF(second->top, first->top)
                                       : ORDER_OF(first->notes, second->notes);
}

/** All the grace notes at one place count as one chord, so that they stay in order. */
static void find_chords(engraving *page, const placed_list *sorted, chord_list *chords)
{
    for (size_t i = 0; i < sorted->count; i++) {
        const placed_note *placed = sorted->items[i];
        const bool joins = chords->count > 0 && compare_stems(sorted->items[i - 1], placed) == 0;
        if (!joins &&
            !engraving_grew(page, ARRAY_PUSH(*chords, (chord){&sorted->items[i], 0, -1}))) {
            return;
        }
        chord *last = &ARRAY_LAST(*chords);
        last->count += !(joins && placed->note->rest);
        last->top = placed->note->rest ? -1 : fmax(last->top, placed->note->pitch);
    }
    ARRAY_SORT(*chords, compare_chords);
}

static part_voice *add_voice(engraved_part *out, int number, uint8_t staff)
{
    const bool grew = ARRAY_PUSH(out->voices, (part_voice){number, staff});
    return engraving_grew(out->page, grew) ? &ARRAY_LAST(out->voices) : NULL;
}

/** The voice for a chord, among those from `first` on. Null for a rest that finds none free. */
static part_voice *choose_voice(engraved_part *out, size_t first, const placed_note *leader)
{
    part_voice *free_elsewhere = NULL;
    part_voice *soonest = NULL;
    for (size_t i = first; i < out->voices.count; i++) {
        part_voice *voice = &out->voices.items[i];
        const bool is_here = ARRAY_LAST(voice->notes)->stem_staff == leader->stem_staff;
        if (voice->end <= leader->start && is_here) {
            return voice;
        }
        if (is_here) {
            soonest = !soonest || voice->end < soonest->end ? voice : soonest;
        } else if (voice->end <= leader->start && !free_elsewhere) {
            free_elsewhere = voice;
        }
    }
    if (!soonest && free_elsewhere) {
        return free_elsewhere;
    }
    if (soonest && leader->note->rest) {
        return NULL;
    }
    if (soonest && out->voices.count - first >= VOICES_ON_A_STAFF) {
        return soonest;
    }
    /* The lower staff of a part that was split starts at voice 5, as is the custom. */
    const int number = leader->stream % STREAMS_ON_A_STAFF +
                       leader->stream / STREAMS_ON_A_STAFF * VOICES_ON_A_STAFF;
    part_voice *voice = add_voice(out, number, leader->stem_staff);
    if (voice) {
        voice->is_extra = out->voices.count - first > 1;
    }
    return voice;
}

static void deal_chords(engraved_part *out, const chord_list *chords)
{
    size_t first = 0;
    for (size_t i = 0; i < chords->count && !out->page->error->status; i++) {
        const chord *each = &chords->items[i];
        const placed_note *leader = each->notes[0];
        first = i > 0 && each[-1].notes[0]->stream == leader->stream ? first : out->voices.count;
        part_voice *voice = choose_voice(out, first, leader);
        for (size_t n = 0; voice && n < each->count; n++) {
            engraving_grew(out->page, ARRAY_PUSH(voice->notes, each->notes[n]));
            voice->end = leader->end > voice->end ? leader->end : voice->end;
        }
    }
}

static int compare_voices(const void *a, const void *b)
{
    const part_voice *first = a;
    const part_voice *second = b;
    return first->staff != second->staff ? first->staff - second->staff
                                         : first->number - second->number;
}

/** Each stream's first voice keeps its number, and the others take the next that are free. */
static void number_voices(engraved_part *out)
{
    bool taken[VOICE_NUMBERS] = {0};
    for (int is_extra = 0; is_extra <= 1; is_extra++) {
        ARRAY_EACH (voice, out->voices) {
            while (voice->is_extra == is_extra && taken[voice->number % VOICE_NUMBERS] &&
                   voice->number < VOICE_NUMBERS) {
                voice->number++;
            }
            taken[voice->number % VOICE_NUMBERS] |= voice->is_extra == is_extra;
        }
    }
    ARRAY_SORT(out->voices, compare_voices);
    for (size_t i = 0; i < out->voices.count; i++) {
        part_voice *voice = &out->voices.items[i];
        voice->layer = i > 0 && voice[-1].staff == voice->staff ? voice[-1].layer + 1 : 0;
    }
}

void engrave_voices(engraved_part *out)
{
    placed_list sorted = {0};
    chord_list chords = {0};
    ARRAY_EACH (placed, out->notes) {
        engraving_grew(out->page, ARRAY_PUSH(sorted, placed));
    }
    ARRAY_SORT(sorted, compare_notes);
    find_chords(out->page, &sorted, &chords);
    deal_chords(out, &chords);
    unsigned staffed = 0;
    ARRAY_EACH (voice, out->voices) {
        staffed |= 1U << voice->staff;
    }
    for (int staff = 0; staff < out->staves; staff++) {
        part_voice *resting = staffed & 1U << staff
                                  ? NULL
                                  : add_voice(out, staff * VOICES_ON_A_STAFF, (uint8_t)staff);
        if (resting) {
            resting->is_extra = true;
        }
    }
    number_voices(out);
    limit_voices(out);
    ARRAY_FREE(sorted);
    ARRAY_FREE(chords);
}
