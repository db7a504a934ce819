/* The printed spelling of each head, and whether it needs an accidental. */
#include "bar.h"

#include <score/interval.h>

#include <math.h>

enum { HIGHEST_OCTAVE = 9, STEPS = 7 * (HIGHEST_OCTAVE + 1) };

/** The alteration that each line and space of a staff has come to have. */
typedef struct {
    bool is_altered[STEPS];
    double alterations[STEPS];
} staff_memory;

static smuck_spelling printed_spelling(const placed_note *placed, const staff_reading *staff)
{
    const smuck_note *note = placed->note;
    smuck_spelling printed = note_spelling_in_key(note, placed->key);
    const double pitch = note->pitch - staff->semitones;
    const int key = staff_printed_key(staff);
    if (key != staff->key || staff->semitones != 0) {
        /* The notes move along the line of fifths as far as the signature has. */
        const int steps = (7 * (int)lround(-staff->semitones) - (key - staff->key)) / 12;
        printed = spelling_moved(printed, (interval){steps, -staff->semitones});
    }
    if (fabs(printed.alteration) > 3) {
        printed = smuck_spell(pitch, key);
    }
    if (printed.octave < 0 || printed.octave > HIGHEST_OCTAVE) {
        printed = printed.octave < 0 ? (smuck_spelling){SMUCK_C, 0, 0}
                                     : (smuck_spelling){SMUCK_B, 0, HIGHEST_OCTAVE};
        printed.alteration = pitch - smuck_spelling_pitch(printed);
    }
    return printed;
}

static int neighbour_alteration(smuck_spelling printed, int direction, int semitones)
{
    return (int)lround(
        spelling_moved(printed, (interval){direction, direction * semitones}).alteration);
}

static void spell_head(printed_head *head, const staff_reading *staff, staff_memory *memory)
{
    const note_notation *notation = &head->source->note->notation;
    if (head->is_first) {
        head->source->key = (int8_t)staff->key;
    }
    head->printed = printed_spelling(head->source, staff);
    if (notation->ornament_above || notation->ornament_below) {
        head->alteration_above = neighbour_alteration(head->printed, 1, notation->ornament_above);
        head->alteration_below = neighbour_alteration(head->printed, -1, notation->ornament_below);
    }
    if (!head->is_first || notation->tie_stop || notation->hidden) {
        return;
    }
    const int step = spelling_step(head->printed);
    const double expected = memory->is_altered[step]
                                ? memory->alterations[step]
                                : key_alteration(staff_printed_key(staff), head->printed.letter);
    head->has_accidental = head->printed.alteration != expected;
    memory->is_altered[step] = true;
    memory->alterations[step] = head->printed.alteration;
}

static int compare_heads(const void *a, const void *b)
{
    const printed_head *first = *(printed_head *const *)a;
    const printed_head *second = *(printed_head *const *)b;
    const int by_grace = placed_is_grace(second->source) - placed_is_grace(first->source);
    return first->start != second->start ? ORDER_OF(first->start, second->start)
           : by_grace                    ? by_grace
                                         : ORDER_OF(first, second);
}

static void forget(staff_memory *memories, int count)
{
    for (int i = 0; i < count; i++) {
        memset(memories[i].is_altered, 0, sizeof memories[i].is_altered);
    }
}

/** Follows the bar's marks from `*next` up to `time`. */
static void follow_marks(engraved_bar *out, size_t *next, ticks time, staff_memory *memories)
{
    for (; *next < out->marks.count && out->marks.items[*next].time <= time; ++*next) {
        const placed_mark *mark = &out->marks.items[*next];
        if (mark->kind == MARK_KEY || mark->kind == MARK_TRANSPOSITION) {
            staff_readings_follow(out->staves, mark);
            forget(memories, out->part->staves);
        }
    }
}

void engrave_accidentals(engraved_bar *out)
{
    out->by_time.count = 0;
    ARRAY_EACH (head, out->heads) {
        if (!head->source->note->rest) {
            engraving_grew(out->part->page, ARRAY_PUSH(out->by_time, head));
        }
    }
    if (out->voices.count > 1) {
        ARRAY_SORT(out->by_time, compare_heads);
    }
    staff_memory memories[LIMIT_STAVES];
    forget(memories, out->part->staves);
    size_t next = 0;
    ARRAY_EACH (head, out->by_time) {
        const int staff = (*head)->source->staff;
        follow_marks(out, &next, (*head)->start, memories);
        spell_head(*head, &out->staves[staff], &memories[staff]);
    }
    follow_marks(out, &next, out->common->end, memories);
}
