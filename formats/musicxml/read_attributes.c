#include "reader.h"

#include <support/decimal.h>

#include <math.h>

enum { LARGEST_METER_TERM = 100000 };

static score_mark mark_for(reader *in, const xml_element *element)
{
    return (score_mark){.onset = in->cursor.exact,
                        .staff = reader_staff(in, xml_get(element, "number"))};
}

static bool is_on_staff(score_mark mark, int staff)
{
    return mark.staff < 0 || mark.staff == staff;
}

static void read_divisions(reader *in, const xml_element *element)
{
    const smuck_beat before = in->part->division;
    in->part->division = BEAT_INVALID;
    const smuck_beat count = reader_beats(in, element->text);
    const bool usable = count.numerator > 0;
    in->part->division = usable ? smuck_beats(count.denominator, count.numerator) : before;
    if (!usable) {
        reader_warn(in, REPAIR_VALUE, element->text);
    }
}

static void mark_key(reader *in, score_mark mark, const char *mode)
{
    const int staff = mark.staff < 0 ? 0 : mark.staff;
    mark.value = in->part->fifths[staff] + interval_fifths(in->part->transpositions[staff]);
    reader_mark(in, MARK_KEY, mark, mode);
}

static void read_transpose(reader *in, const xml_element *element)
{
    const int octaves = reader_integer(in, xml_text(element, "octave-change"), -10, 10, 0);
    const double semitones = reader_number(in, xml_text(element, "chromatic"), -127, 127, 0);
    const int likely_steps = (int)lround(semitones * 7 / 12);
    int steps = reader_integer(in, xml_text(element, "diatonic"), -75, 75, likely_steps);
    steps = abs(steps - likely_steps) > 1 ? likely_steps : steps;
    score_mark mark = mark_for(in, element);
    mark.value = semitones + 12 * octaves;
    mark.number = steps + 7 * octaves;
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        if (is_on_staff(mark, staff)) {
            in->part->transpositions[staff] = (interval){mark.number, mark.value};
        }
    }
    reader_mark(in, MARK_TRANSPOSITION, mark, NULL);
}

static void read_key(reader *in, const xml_element *element)
{
    const score_mark mark = mark_for(in, element);
    in->score->unread |= xml_child(element, "key-step") ? UNREAD_KEYS : 0;
    const int fifths = reader_integer(in, xml_text(element, "fifths"), -35, 35, 0);
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        if (is_on_staff(mark, staff)) {
            in->part->fifths[staff] = fifths;
        }
    }
    mark_key(in, mark, xml_text(element, "mode"));
}

/** The sum in a text such as "3+2"; 0 if it is none. */
static double sum_of(const char *text)
{
    double sum = 0;
    for (double term = 0; decimal_take(&text, &term); text += strspn(text, " +")) {
        sum += term;
    }
    return *text || sum < 0 || sum > LARGEST_METER_TERM ? 0 : sum;
}

/** 3+2/8 and 2/4+1/8 are both kept as 5/8. */
static void read_time(reader *in, const xml_element *element)
{
    smuck_beat wholes = BEAT_ZERO;
    int64_t unit = 1;
    XML_EACH (child, element) {
        if (xml_is(child, "beats") && child->next) {
            const int term_unit = reader_integer(in, child->next->text, 1, LARGEST_METER_TERM, 0);
            const smuck_beat count = smuck_beat_from_double(sum_of(child->text));
            wholes = smuck_beat_add(wholes, smuck_beat_divide(count, smuck_beats(term_unit, 1)));
            unit = term_unit > unit ? term_unit : unit;
        }
    }
    const smuck_beat count = smuck_beat_multiply(wholes, smuck_beats(unit, 1));
    const bool usable = count.numerator > 0 && count.numerator <= LARGEST_METER_TERM &&
                        count.denominator <= LARGEST_METER_TERM / unit;
    if (!usable && xml_child(element, "beats")) {
        reader_warn(in, REPAIR_VALUE, xml_text(element, "beats"));
    }
    in->part->meter = usable ? (smuck_meter){(int)count.numerator, (int)(unit * count.denominator)}
                             : (smuck_meter){0, 0};
    if (in->cursor.exact.numerator == 0) {
        in->measure->meter = in->part->meter;
    }
}

static void read_clef(reader *in, const xml_element *element)
{
    score_mark mark = mark_for(in, element);
    mark.staff = mark.staff < 0 ? 0 : mark.staff;
    mark.number = reader_integer(in, xml_text(element, "line"), -20, 20, 0);
    mark.value = reader_integer(in, xml_text(element, "clef-octave-change"), -10, 10, 0);
    if (xml_text(element, "sign")[0]) {
        reader_mark(in, MARK_CLEF, mark, xml_text(element, "sign"));
    }
}

static void read_measure_style(reader *in, const xml_element *element)
{
    const xml_element *repeat = xml_child(element, "measure-repeat");
    if (repeat) {
        score_mark mark = mark_for(in, element);
        mark.number =
            xml_says(repeat, "type", "stop") ? 0 : reader_integer(in, repeat->text, 1, 1000, 1);
        reader_mark(in, MARK_MEASURE_REPEAT, mark, NULL);
    }
}

void read_attributes(reader *in, const xml_element *element)
{
    /* Transpositions come before keys, which are kept at concert pitch. */
    static const struct {
        const char *name;
        void (*read)(reader *in, const xml_element *element);
    } rows[] = {
        {"divisions", read_divisions},
        {"transpose", read_transpose},
        {"key", read_key},
        {"time", read_time},
        {"clef", read_clef},
        {"measure-style", read_measure_style},
    };
    const int fifths_before = interval_fifths(in->part->transpositions[0]);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        XML_EACH (child, element) {
            if (xml_is(child, rows[i].name)) {
                rows[i].read(in, child);
            }
        }
    }
    if (!xml_child(element, "key") &&
        interval_fifths(in->part->transpositions[0]) != fifths_before) {
        mark_key(in, (score_mark){.onset = in->cursor.exact, .staff = -1}, NULL);
    }
}
