#include "bar.h"

/** Parts that share their barlines may count differently, as with 3/4 against 6/8. */
static smuck_meter meter_of(const engraved_bar *out, size_t index)
{
    const engraving *page = out->part->page;
    const smuck_measure *own = smuck_part_measure(out->part->part, index);
    const bool is_aligned =
        own && engraving_ticks(page, own->onset) == out->common->start &&
        engraving_meter_ticks(page, own->meter) == engraving_meter_ticks(page, out->common->meter);
    return is_aligned ? own->meter : out->common->meter;
}

static const placed_note *first_in_bar(const part_voice *voice, size_t index)
{
    return voice->held.count > 0 ? voice->held.items[0]
           : voice->next < voice->notes.count && voice->notes.items[voice->next]->bar == index
               ? voice->notes.items[voice->next]
               : NULL;
}

/** Counts, for each staff, the voices that have something on it in this bar. */
static void count_voices(const engraved_part *part, size_t index, int counts[LIMIT_STAVES])
{
    ARRAY_EACH (voice, part->voices) {
        unsigned staves = 0;
        ARRAY_EACH (held, voice->held) {
            staves |= 1U << (*held)->staff;
        }
        for (size_t i = voice->next; i < voice->notes.count && voice->notes.items[i]->bar == index;
             i++) {
            staves |= 1U << voice->notes.items[i]->staff;
        }
        for (; staves; staves &= staves - 1) {
            counts[__builtin_ctz(staves)]++;
        }
    }
}

/** The mean pitch of a voice on its own staff; negative if it only rests there. */
static double height_of(const engraved_bar *out, const printed_voice *line)
{
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < line->chord_count; i++) {
        const printed_chord *chord = &out->chords.items[line->first_chord + i];
        const placed_note *leader =
            chord->is_rest ? NULL : out->heads.items[chord->first_head].source;
        if (leader && leader->staff == line->staff && !leader->note->notation.hidden) {
            sum += leader->note->pitch;
            count++;
        }
    }
    return count > 0 ? sum / count : -1;
}

/** Where voices share a staff, those nearer to the highest have their stems up. */
static void turn_stems(engraved_bar *out, int staff)
{
    double highest = -1;
    double lowest = 128;
    size_t count = 0;
    ARRAY_EACH (line, out->voices) {
        const double height = line->staff == staff ? height_of(out, line) : -1;
        highest = height > highest ? height : highest;
        lowest = height >= 0 && height < lowest ? height : lowest;
        count += height >= 0;
    }
    for (size_t i = 0; count > 1 && highest > lowest && i < out->voices.count; i++) {
        printed_voice *line = &out->voices.items[i];
        if (line->staff == staff) {
            line->stem = 2 * height_of(out, line) > highest + lowest ? STEM_UP : STEM_DOWN;
        }
    }
}

/** Whether nothing joins a voice to the bars on either side. */
static bool stands_alone(const engraved_bar *out, const printed_voice *line)
{
    if (line->chord_count == 0) {
        return true;
    }
    const printed_chord *first = &out->chords.items[line->first_chord];
    const printed_chord *last = first + line->chord_count - 1;
    for (size_t i = first->first_head; i < last->first_head + last->head_count; i++) {
        const placed_note *source = out->heads.items[i].source;
        const note_notation *notation = &source->note->notation;
        if (source->start < out->common->start || source->end > out->common->end ||
            notation->type || notation->tie_start || notation->tie_stop || notation->slur_starts ||
            notation->slur_stops) {
            return false;
        }
    }
    return true;
}

/**
 * Notation programs put the rests of a staff's first voice on top, so that should be the higher.
 */
static void put_higher_first(engraved_bar *out)
{
    for (size_t i = 1; i < out->voices.count; i++) {
        printed_voice *second = &out->voices.items[i];
        printed_voice *first = second - 1;
        if (first->voice->layer == 0 && first->staff == second->staff && first->stem == STEM_DOWN &&
            second->stem == STEM_UP && stands_alone(out, first) && stands_alone(out, second)) {
            first->number = second->voice->number;
            second->number = first->voice->number;
        }
    }
}

static void find_marks(engraved_bar *out, size_t index)
{
    const size_t first = ARRAY_SEARCH(mark, out->part->marks, mark->bar < index);
    const size_t after = ARRAY_SEARCH(mark, out->part->marks, mark->bar <= index);
    out->marks = (mark_run){out->part->marks.items + first, after - first};
    out->has_words = false;
    ARRAY_EACH (mark, out->marks) {
        out->has_words |= mark->kind == MARK_WORDS;
    }
}

bool engrave_bar(engraved_bar *out, size_t index)
{
    engraving *page = out->part->page;
    out->common = &page->bars.items[index];
    out->meter = meter_of(out, index);
    out->pulse = rhythm_pulse(page, index, out->meter);
    out->voices.count = out->chords.count = out->heads.count = 0;
    find_marks(out, index);
    int counts[LIMIT_STAVES] = {0};
    count_voices(out->part, index, counts);
    ARRAY_EACH (voice, out->part->voices) {
        const placed_note *first = first_in_bar(voice, index);
        if (first || (voice->layer == 0 && counts[voice->staff] == 0)) {
            printed_voice line = {voice, voice->number, first ? first->stem_staff : voice->staff};
            engrave_chords(out, &line, counts[line.staff] <= 1);
            if (engraving_grew(page, ARRAY_PUSH(out->voices, line)) && line.chord_count > 0) {
                engrave_beams(out, &line);
            }
        }
    }
    for (int staff = 0; staff < out->part->staves && !page->error->status; staff++) {
        if (counts[staff] > 1) {
            turn_stems(out, staff);
        }
    }
    if (!page->error->status) {
        put_higher_first(out);
    }
    engrave_accidentals(out);
    return !page->error->status;
}

void engraved_bar_free(engraved_bar *out)
{
    ARRAY_FREE(out->voices);
    ARRAY_FREE(out->chords);
    ARRAY_FREE(out->heads);
    ARRAY_FREE(out->stretches);
    ARRAY_FREE(out->sounding);
    ARRAY_FREE(out->cuts);
    ARRAY_FREE(out->tuplets);
    ARRAY_FREE(out->by_time);
}
