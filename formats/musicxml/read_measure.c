/* Opening and closing a measure. */
#include "reader.h"

#include <support/decimal.h>

#include <glib.h>

smuck_measure *reader_add_measure(reader *in, const char *label)
{
    part_reader *part = in->part;
    if (!reader_count(in, &in->measure_total, LIMIT_MEASURES, "measures")) {
        return NULL;
    }
    smuck_measure *measure = smuck_measure_new();
    if (!measure ||
        text_assign(&measure->label,
                    label ? label : decimal_exact((double)part->measures.count + 1).text) ||
        !ARRAY_PUSH(part->measures, (waiting_measure){measure, BEAT_ZERO, BEAT_ZERO,
                                                      .filed = part->measures.count})) {
        smuck_measure_free(measure);
        reader_check(in, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    measure->meter = part->meters[0];
    return measure;
}

void reader_fill_part(reader *in, size_t count)
{
    while (in->part->measures.count < count && (in->measure = reader_add_measure(in, NULL))) {
        ARRAY_LAST(in->part->measures).is_missing = true;
    }
    in->measure = NULL;
}

static encoder encoder_of(const char *software)
{
    if (!g_str_has_prefix(software, "MuseScore")) {
        return g_str_has_prefix(software, "smuck") ? ENCODER_SMUCK : ENCODER_OTHER;
    }
    const char *version = software + strcspn(software, G_CSET_DIGITS);
    double number = 0;
    return decimal_take(&version, &number) && number < 3.5 ? ENCODER_OLD_MUSESCORE
                                                           : ENCODER_MUSESCORE;
}

void reader_open_measure(reader *in, size_t index, const char *label, bool implicit)
{
    in->encoder = index == 0 ? encoder_of(in->software) : in->encoder;
    reader_fill_part(in, index);
    in->measure = reader_add_measure(in, label);
    if (in->measure) {
        in->measure->opening = in->part->next_opening;
        in->measure->opening.implicit = implicit;
    }
    in->part->next_opening = (opening_barline){0};
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        slash_passage *slashes = &in->part->slashes[staff];
        const bool go_on = beat_is_span(slashes->from) && !beat_is_span(slashes->until);
        slashes->from = go_on ? BEAT_ZERO : BEAT_INVALID;
    }
    in->cursor = (moment){BEAT_ZERO, BEAT_ZERO};
    in->moments.count = 0;
    in->rounded = false;
    in->marks_before_note = SIZE_MAX;
}

static int compare_marks(const void *a, const void *b)
{
    const pending_mark *first = a;
    const pending_mark *second = b;
    const int by_time = smuck_beat_compare(first->mark.onset, second->mark.onset);
    return by_time ? by_time : ORDER_OF(first->order, second->order);
}

/** Grace notes that no note of their voice follows belong to the note before them. */
static void find_after_graces(smuck_measure *measure)
{
    const smuck_note *next = NULL;
    for (size_t i = measure->notes.count; i-- > 0;) {
        smuck_note *note = measure->notes.items[i];
        if (!note->notation.grace) {
            next = note;
        } else if (note->onset.numerator > 0 &&
                   !(next && next->voice == note->voice && beat_equal(next->onset, note->onset))) {
            note->notation.grace = GRACE_AFTER;
        }
    }
}

/**
 * Engravers spell out an ornament in small hidden notes, and mute the printed one. Old MuseScore
 * does not say which are muted, and we play the ornament, so there the hidden ones stay silent.
 */
static void sound_small_notes(smuck_measure *measure)
{
    bool has_ornament = false;
    EACH_CHILD (note, measure->notes) {
        const note_notation *notation = &note->notation;
        has_ornament |= notation->signs & (ORNAMENT_SIGNS | SIGN_WAVY_START | SIGN_WAVY_STOP) ||
                        notation->tremolo || (notation->grace && !notation->hidden);
    }
    EACH_CHILD (note, measure->notes) {
        note->notation.cue &= note->notation.hidden && has_ornament;
    }
}

static void keep_staff_meters(reader *in)
{
    smuck_meter *meters = malloc(sizeof in->part->meters);
    reader_check(in, meters ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    if (meters) {
        memcpy(meters, in->part->meters, sizeof in->part->meters);
    }
    ARRAY_LAST(in->part->measures).staff_meters = meters;
}

void reader_close_measure(reader *in)
{
    smuck_measure *measure = in->measure;
    if (!ARRAY_RESERVE(measure->marks, in->marks.count)) {
        reader_check(in, SMUCK_ERROR_MEMORY);
        return;
    }
    ARRAY_SORT(in->marks, compare_marks);
    for (size_t i = 0; i < in->marks.count; i++) {
        measure->marks.items[measure->marks.count++] = in->marks.items[i].mark;
    }
    in->marks.count = 0;
    find_after_graces(measure);
    if (in->encoder == ENCODER_OLD_MUSESCORE) {
        sound_small_notes(measure);
    }
    if (in->part->own_meters) {
        keep_staff_meters(in);
    }
    for (size_t i = in->tempi.count; i > 0 && !in->tempi.items[i - 1].part; i--) {
        in->tempi.items[i - 1].part = in->part;
    }
    in->measure = NULL;
}
