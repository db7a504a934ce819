/* Clefs for staves that have none, and a second staff for a part that needs one. */
#include "part.h"

#include <score/interval.h>

#include <math.h>

/** Three ledger lines below the treble staff, and two above the bass staff. */
enum { LOWEST_IN_TREBLE = 53, MIDDLE_C = 60, HIGHEST_IN_BASS = 67 };

enum { STREAMS = UINT8_MAX + 1 };

/** General MIDI programs. */
enum {
    LAST_KEYBOARD = 21,
    FIRST_GUITAR = 24,
    FIRST_BASS = 32,
    LAST_BASS = 39,
    VIOLA = 41,
    CELLO = 42,
    CONTRABASS = 43,
    HARP = 46,
    TROMBONE = 57,
    BASSOON = 70,
};

typedef struct {
    double lowest;
    double highest;
    double sum;
    size_t count;
} compass;

static void compass_add(compass *range, const smuck_note *note)
{
    if (!note->rest) {
        range->lowest = range->count ? fmin(range->lowest, note->pitch) : note->pitch;
        range->highest = fmax(range->highest, note->pitch);
        range->sum += note->pitch;
        range->count++;
    }
}

static bool is_low(const compass *range)
{
    return range->sum < (MIDDLE_C - 1) * (double)range->count;
}

static bool fits_one_staff(const compass *range)
{
    return range->count == 0 || range->lowest >= LOWEST_IN_TREBLE ||
           range->highest <= HIGHEST_IN_BASS;
}

static bool is_guitar(int program)
{
    return program >= FIRST_GUITAR && program < FIRST_BASS;
}

static bool needs_two_staves(const engraved_part *out, const compass *range)
{
    enum { WIDEST_FOR_ONE = 36 };
    const int program = out->settings[SMUCK_PART_PROGRAM];
    return !fits_one_staff(range) &&
           (program <= LAST_KEYBOARD || program == HARP ||
            (range->highest - range->lowest > WIDEST_FOR_ONE && !is_guitar(program)));
}

/** A voice that fits one staff stays together. The notes of any other part at middle C. */
static void split_staff(engraved_part *out)
{
    compass streams[STREAMS] = {0};
    ARRAY_EACH (placed, out->notes) {
        compass_add(&streams[placed->stream], placed->note);
    }
    ARRAY_EACH (placed, out->notes) {
        const compass *range = &streams[placed->stream];
        placed->staff = fits_one_staff(range) ? is_low(range) : placed->note->pitch < MIDDLE_C;
        placed->stem_staff = placed->staff;
        placed->stream += placed->staff * STREAMS;
    }
    out->staves = 2;
}

static placed_mark clef_for(const engraved_part *out, const compass *range)
{
    const int program = out->staves == 1 ? out->settings[SMUCK_PART_PROGRAM] : 0;
    if (out->settings[SMUCK_PART_PERCUSSION]) {
        return (placed_mark){MARK_CLEF, .text = "percussion"};
    }
    if (program == VIOLA) {
        return (placed_mark){MARK_CLEF, .text = "C", .number = 3};
    }
    if (is_guitar(program) && range->lowest < LOWEST_IN_TREBLE + 2) {
        return (placed_mark){MARK_CLEF, .text = "G", .number = 2, .value = -1};
    }
    const bool is_deep = (program >= FIRST_BASS && program <= LAST_BASS) || program == CONTRABASS;
    const bool reads_bass =
        is_deep || program == CELLO || program == TROMBONE || program == BASSOON;
    if (is_low(range) || (reads_bass && range->highest <= HIGHEST_IN_BASS)) {
        return (placed_mark){MARK_CLEF, .text = "F", .number = 4,
                             .value = is_deep && range->lowest < 36 ? -1 : 0};
    }
    return (placed_mark){MARK_CLEF, .text = "G", .number = 2};
}

static void measure_staves(const engraved_part *out, compass *staves)
{
    memset(staves, 0, LIMIT_STAVES * sizeof *staves);
    ARRAY_EACH (placed, out->notes) {
        compass_add(&staves[placed->staff], placed->note);
    }
}

/** These clefs come first, so any that the part has at its start take their place. */
void engrave_staves(engraved_part *out)
{
    compass staves[LIMIT_STAVES];
    measure_staves(out, staves);
    if (out->staves == 1 && !out->settings[SMUCK_PART_PERCUSSION] &&
        !part_has_mark(out->part, MARK_CLEF) && needs_two_staves(out, &staves[0])) {
        split_staff(out);
        measure_staves(out, staves);
    }
    for (int staff = 0; staff < out->staves; staff++) {
        placed_mark clef = clef_for(out, &staves[staff]);
        clef.staff = staff;
        engraved_part_add_mark(out, clef);
    }
}

void staff_readings_follow(staff_reading *staves, const placed_mark *mark)
{
    enum { WIDEST_KEY = 35, WIDEST_TRANSPOSITION = 120 };
    for (int i = 0; i < LIMIT_STAVES; i++) {
        if (mark->kind == MARK_KEY && (mark->staff < 0 || mark->staff == i)) {
            staves[i].key =
                (int)(fabs(mark->value) > WIDEST_KEY ? remainder(mark->value, 12) : mark->value);
            staves[i].mode = mark->text;
        } else if (mark->kind == MARK_TRANSPOSITION && (mark->staff < 0 || mark->staff == i)) {
            staves[i].semitones = fabs(mark->value) <= WIDEST_TRANSPOSITION ? mark->value : 0;
            const int likely = (int)lround(staves[i].semitones * 7 / 12);
            staves[i].steps = abs(mark->number - likely) > 1 ? likely : mark->number;
        }
    }
}

int staff_printed_key(const staff_reading *staff)
{
    const int shift = interval_fifths((interval){staff->steps, staff->semitones});
    const int key = staff->key - shift;
    /* A transposing instrument reads four flats rather than eight sharps. */
    return shift && abs(key) > 7 ? (int)remainder(key, 12) : key;
}
