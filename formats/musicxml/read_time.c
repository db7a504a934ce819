/*
 * The cursor that notes, <backup> and <forward> move.
 *
 * Seven notes to a beat do not divide 480, so programs round their durations, and some then correct
 * the sum with a small <backup> or <forward>. Such notes get their exact length, and the cursor
 * keeps both accounts, so that a move can be matched with the note that it aims at.
 */
#include "reader.h"

#include <math.h>

/** How many of a measure's latest notes a move may aim at. */
enum { REMEMBERED_MOMENTS = 256 };

static double divisions_between(const reader *in, smuck_beat a, smuck_beat b)
{
    return fabs(smuck_beat_to_double(a) - smuck_beat_to_double(b)) /
           smuck_beat_to_double(in->part->division);
}

/** Whether `filed` is the printed length, which no whole number of divisions gives, rounded. */
static bool is_rounded(const reader *in, smuck_beat filed, const note_notation *notation)
{
    const smuck_beat printed = printed_length(notation);
    if (beat_equal(filed, printed)) {
        return false;
    }
    const smuck_beat wanted = smuck_beat_divide(printed, in->part->division);
    if (wanted.denominator <= 1) {
        return false;
    }
    const double off = divisions_between(in, filed, printed);
    if (smuck_beat_divide(filed, in->part->division).denominator > 1) {
        return off < 0.01;
    }
    const bool is_near = off < smuck_beat_to_double(wanted) / 12;
    /* Some programs give a tuplet's last note all that the others lost. */
    if (notation->tuplet_actual) {
        return off < 1 || is_near;
    }
    /* A plain value that is far from its duration may be in a tuplet that the file leaves out. */
    return off < 1 && (is_near || notation->dots) && in->encoder != ENCODER_SMUCK;
}

static void guess_divisions(reader *in, const char *text, smuck_beat printed)
{
    const smuck_beat count = reader_beats(in, text);
    const bool known = count.numerator > 0 && smuck_beat_is_valid(printed);
    in->part->division = known ? smuck_beat_divide(printed, count) : smuck_beats(1, 1);
    reader_warn(in, REPAIR_DIVISIONS, NULL);
}

static void move_to(reader *in, moment place)
{
    if (!smuck_beat_is_valid(place.filed) || !smuck_beat_is_valid(place.exact)) {
        reader_check(in, SMUCK_ERROR_OVERFLOW);
        return;
    }
    in->cursor = place;
}

/*
 * In a part with a meter of its own, MuseScore gives notes their printed lengths, but counts rests
 * and backups in the meter of the score.
 */

static smuck_beat top_part_bar(const reader *in)
{
    const waiting_measures *top = &in->parts.items[0]->measures;
    const size_t index = in->part->measures.count - 1;
    return index < top->count ? smuck_meter_length(top->items[index].measure->meter) : BEAT_INVALID;
}

static bool counts_unlike_top_part(const reader *in)
{
    const smuck_beat top = top_part_bar(in);
    return smuck_beat_is_valid(top) && !beat_equal(top, smuck_meter_length(in->measure->meter));
}

/** A rest that only fills a gap, in an odd ratio or hidden, has the nearest type instead. */
static bool is_scaled_rest(const reader *in, smuck_beat filed, const note_notation *rest)
{
    enum { LARGEST_TERM = 9 };
    if (in->encoder != ENCODER_MUSESCORE || rest->type <= TYPE_WHOLE || rest->measure_rest ||
        in->rounded || divisions_between(in, filed, printed_length(rest)) < 1) {
        return false;
    }
    const smuck_beat ratio = smuck_beat_divide(filed, printed_length(rest));
    return ratio.numerator <= LARGEST_TERM && ratio.denominator <= LARGEST_TERM &&
           !beat_equal(filed, smuck_meter_length(in->measure->meter)) &&
           (!rest->hidden || counts_unlike_top_part(in));
}

smuck_beat reader_take_duration(reader *in, const char *text, const note_notation *notation,
                                bool is_rest)
{
    if (!smuck_beat_is_valid(in->part->division)) {
        guess_divisions(in, text, printed_length(notation));
    }
    smuck_beat filed = reader_beats(in, text);
    if (!beat_is_span(filed)) {
        reader_warn(in, REPAIR_DURATION, NULL);
        filed = notation->type ? printed_length(notation) : BEAT_ZERO;
    }
    smuck_beat exact = filed;
    if (is_rounded(in, filed, notation)) {
        reader_warn(in, REPAIR_ROUNDED_DURATION, NULL);
        in->rounded = true;
        exact = printed_length(notation);
    }
    if (is_rest && is_scaled_rest(in, filed, notation)) {
        filed = exact = printed_length(notation);
    }
    if (!notation->chord) {
        const smuck_beat end = smuck_beat_add(in->cursor.exact, exact);
        move_to(in, (moment){in->rounded ? smuck_beat_add(in->cursor.filed, filed) : end, end});
        reader_check(in, ARRAY_PUSH(in->moments, in->cursor) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    return exact;
}

/** Inside a tuplet, a move by a small share of the last note only corrects the file's own sum. */
static bool is_correction(const reader *in, moment aim)
{
    if (in->measure->notes.count == 0 || ARRAY_LAST(in->measure->notes)->rest) {
        return false;
    }
    const double last = divisions_between(in, ARRAY_LAST(in->measure->notes)->length, BEAT_ZERO);
    return smuck_beat_divide(in->cursor.exact, in->part->division).denominator > 1 &&
           divisions_between(in, aim.filed, in->cursor.filed) < last / 4;
}

/** The start of the measure or the end of a note that `aim` is within a division of; else `aim`. */
static moment nearest_moment(const reader *in, moment aim)
{
    moment best = {aim.filed, is_correction(in, aim) ? in->cursor.exact : aim.filed};
    double least = 1;
    const size_t count = in->moments.count;
    const size_t first = count > REMEMBERED_MOMENTS ? count - REMEMBERED_MOMENTS : 0;
    for (size_t i = first; i <= count; i++) {
        const moment known = i < count ? in->moments.items[i] : (moment){BEAT_ZERO, BEAT_ZERO};
        const double as_filed = fmin(divisions_between(in, aim.filed, known.filed),
                                     divisions_between(in, aim.filed, known.exact));
        const double as_exact = divisions_between(in, aim.exact, known.exact);
        if (as_filed < least) {
            least = as_filed;
            best = (moment){aim.filed, known.exact};
        }
        if (as_exact < least) {
            least = as_exact;
            best = (moment){known.exact, known.exact};
        }
    }
    return best;
}

static void move(reader *in, const xml_element *element, int direction)
{
    const smuck_beat duration = reader_beats(in, xml_text(element, "duration"));
    if (!beat_is_span(duration)) {
        reader_warn(in, REPAIR_VALUE, xml_text(element, "duration"));
        return;
    }
    const smuck_beat step = {duration.numerator * direction, duration.denominator};
    moment aim = {smuck_beat_add(in->cursor.filed, step), smuck_beat_add(in->cursor.exact, step)};
    aim = in->rounded ? nearest_moment(in, aim) : aim;
    if (aim.exact.numerator < 0) {
        reader_warn(in, REPAIR_BACKUP, NULL);
        aim = (moment){BEAT_ZERO, BEAT_ZERO};
    }
    move_to(in, aim);
    in->marks_before_note = SIZE_MAX;
}

static bool backs_up_a_bar(reader *in, const xml_element *backup)
{
    return in->encoder == ENCODER_MUSESCORE && counts_unlike_top_part(in) &&
           in->measure->meter.count &&
           beat_equal(in->cursor.exact, smuck_meter_length(in->measure->meter)) &&
           beat_equal(reader_beats(in, xml_text(backup, "duration")), top_part_bar(in));
}

void read_backup(reader *in, const xml_element *element)
{
    /* A shorter step back only corrects a rounded tuplet. */
    const smuck_beat before = smuck_beat_subtract(in->cursor.exact, (smuck_beat){1, 8});
    if (backs_up_a_bar(in, element)) {
        in->cursor = (moment){BEAT_ZERO, BEAT_ZERO};
        in->marks_before_note = SIZE_MAX;
    } else {
        move(in, element, -1);
    }
    in->voice = (uint8_t)(in->voice + beat_less(in->cursor.exact, before));
}

void read_forward(reader *in, const xml_element *element)
{
    move(in, element, 1);
    /* Past the barline it only places a mark. */
    waiting_measure *waiting = &ARRAY_LAST(in->part->measures);
    waiting->extent = beat_max(waiting->extent,
                               beat_min(in->cursor.exact, smuck_meter_length(in->measure->meter)));
}
