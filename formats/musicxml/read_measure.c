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

static void find_encoder(reader *in)
{
    const char *version = in->software + strcspn(in->software, G_CSET_DIGITS);
    decimal_take(&version, &in->version);
    in->encoder = g_str_has_prefix(in->software, "MuseScore") ? ENCODER_MUSESCORE
                  : g_str_has_prefix(in->software, "smuck")   ? ENCODER_SMUCK
                                                              : ENCODER_OTHER;
}

void reader_open_measure(reader *in, size_t index, const char *label, bool implicit)
{
    if (index == 0) {
        find_encoder(in);
    }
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
    in->voice = 0;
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
    if (in->part->unpitched_notes > 0 && in->encoder != ENCODER_SMUCK) {
        reader_open_drums(in);
    }
    if (in->part->own_meters) {
        smuck_meter *meters = malloc(sizeof in->part->meters);
        ARRAY_LAST(in->part->measures).staff_meters =
            meters ? memcpy(meters, in->part->meters, sizeof in->part->meters) : NULL;
        reader_check(in, meters ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    for (size_t i = in->tempi.count; i > 0 && !in->tempi.items[i - 1].part; i--) {
        in->tempi.items[i - 1].part = in->part;
    }
    in->measure = NULL;
}
