#include "reader.h"

#include <score/notation_names.h>
#include <support/decimal.h>

#include <glib.h>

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
    /* A <transpose> with no <double> ends the doubling. */
    const xml_element *doubled = xml_child(element, "double");
    const int doubling = !doubled ? 0 : xml_says(doubled, "above", "yes") ? 1 : -1;
    bool doubling_changes = false;
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        if (is_on_staff(mark, staff)) {
            in->part->transpositions[staff] = (interval){mark.number, mark.value};
            doubling_changes |= in->part->doublings[staff] != doubling;
            in->part->doublings[staff] = doubling;
        }
    }
    reader_mark(in, MARK_TRANSPOSITION, mark, NULL);
    if (doubling_changes) {
        mark.value = doubling;
        mark.number = 0;
        reader_mark(in, MARK_DOUBLING, mark, NULL);
    }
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
    const smuck_meter meter =
        usable ? (smuck_meter){(int)count.numerator, (int)(unit * count.denominator)}
               : (smuck_meter){0, 0};
    const score_mark place = mark_for(in, element);
    smuck_meter *meters = in->part->meters;
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        /* A staff follows the top one until it has a meter of its own. */
        const bool follows = place.staff == 0 && !(in->part->own_meters >> staff & 1);
        meters[staff] = is_on_staff(place, staff) || follows ? meter : meters[staff];
    }
    in->part->own_meters = place.staff < 0 ? 0 : in->part->own_meters | (1U << place.staff & ~1U);
    if (in->cursor.exact.numerator == 0) {
        in->measure->meter = meters[0];
    }
}

static void read_clef(reader *in, const xml_element *element)
{
    score_mark mark = mark_for(in, element);
    mark.staff = mark.staff < 0 ? 0 : mark.staff;
    mark.number = reader_integer(in, xml_text(element, "line"), -20, 20, 0);
    mark.value = reader_integer(in, xml_text(element, "clef-octave-change"), -10, 10, 0);
    if (xml_text(element, "sign")[0]) {
        in->part->percussion_clefs[mark.staff] =
            strcmp(xml_text(element, "sign"), "percussion") == 0;
        in->part->has_tablature |= strcmp(xml_text(element, "sign"), "TAB") == 0;
        reader_mark(in, MARK_CLEF, mark, xml_text(element, "sign"));
    }
}

/** MusicXML counts lines from the lowest string, and players count strings from the highest. */
static void read_tuning(reader *in, const xml_element *details)
{
    enum { MOST_STRINGS = 64 };
    score_mark mark = mark_for(in, details);
    mark.staff = MAX(mark.staff, 0);
    int given = 0;
    int top = 0;
    XML_EACH (string, details) {
        if (xml_is(string, "staff-tuning")) {
            const int line = reader_integer(in, xml_get(string, "line"), 1, MOST_STRINGS, 0);
            top = MAX(top, line);
            given++;
        }
    }
    /* A whole tuning may stand on an ordinary staff, whose lines are not its strings. */
    int *strings = &in->part->strings[mark.staff];
    const int before = *strings ? *strings : 5;
    const int lines = reader_integer(in, xml_text(details, "staff-lines"), 0, INT_MAX, *strings);
    *strings = given == top && given > 2 ? top : MAX(top, MIN(lines, MOST_STRINGS));
    if (!xml_child(details, "staff-tuning") && *strings > 0 && *strings != before) {
        mark.number = TUNING_LINES;
        mark.value = *strings;
        reader_mark(in, MARK_TUNING, mark, NULL);
    }
    XML_EACH (child, details) {
        const int letter = reader_letter(xml_text(child, "tuning-step"));
        const int line = reader_integer(in, xml_get(child, "line"), 1, *strings, 0);
        if (letter >= 0 && line) {
            mark.number = *strings + 1 - line;
            mark.value = smuck_spelling_pitch((smuck_spelling){
                (smuck_letter)letter, reader_number(in, xml_text(child, "tuning-alter"), -3, 3, 0),
                reader_integer(in, xml_text(child, "tuning-octave"), 0, 8, 3)});
            reader_mark(in, MARK_TUNING, mark, NULL);
        } else if (xml_is(child, "capo")) {
            mark.number = 0;
            mark.value = reader_integer(in, child->text, 0, 48, 0);
            reader_mark(in, MARK_TUNING, mark, NULL);
        }
    }
}

/** `slashes` and `use-dots` only draw the sign: two strokes for sixteenths, dots for a mixture. */
static double repeated_beats(const xml_element *repeat, smuck_meter meter)
{
    const int type = notation_name_index(note_type_names, xml_text(repeat, "slash-type"));
    if (type > TYPE_NONE) {
        note_notation value = {.type = (uint8_t)type};
        XML_EACH (child, repeat) {
            value.dots = (uint8_t)MIN(value.dots + xml_is(child, "slash-dot"), 8);
        }
        return smuck_beat_to_double(printed_length(&value));
    }
    const bool is_compound = meter.count % 3 == 0 && meter.count > 3;
    return meter.count ? (is_compound ? 12.0 : 4.0) / meter.unit : 1;
}

static void read_slashes(reader *in, const xml_element *element, score_mark place)
{
    slash_passage started = {place.onset, BEAT_INVALID};
    XML_EACH (child, element) {
        if (xml_is(child, "except-voice")) {
            started.except_voices |= UINT64_C(1) << reader_voice(child->text) % 64;
        }
    }
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        if (is_on_staff(place, staff) && xml_says(element, "type", "stop")) {
            in->part->slashes[staff].until = place.onset;
        } else if (is_on_staff(place, staff)) {
            in->part->slashes[staff] = started;
        }
    }
}

static void read_measure_style(reader *in, const xml_element *element)
{
    XML_EACH (style, element) {
        score_mark mark = mark_for(in, element);
        const bool stops = xml_says(style, "type", "stop");
        if (xml_is(style, "measure-repeat")) {
            mark.number = stops ? 0 : reader_integer(in, style->text, 1, 1000, 1);
            reader_mark(in, MARK_MEASURE_REPEAT, mark, NULL);
        } else if (xml_is(style, "beat-repeat")) {
            mark.value = stops ? 0 : repeated_beats(style, in->part->meters[MAX(mark.staff, 0)]);
            reader_mark(in, MARK_BEAT_REPEAT, mark, NULL);
        } else if (xml_is(style, "slash")) {
            read_slashes(in, style, mark);
        } else if (xml_is(style, "multiple-rest")) {
            const int count = reader_integer(in, style->text, 0, INT_MAX, 1);
            ARRAY_LAST(in->part->measures).rest_count = (size_t)count;
            in->part->has_multiple_rests |= count > 1;
        }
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
        {"staff-details", read_tuning},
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
