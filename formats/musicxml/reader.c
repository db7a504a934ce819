#include "reader.h"

#include <support/decimal.h>

#include <support/not_played.h>

#include <glib.h>

#include <math.h>
#include <stdio.h>

static const char *const repair_words[] = {
    [REPAIR_VALUE] = "a value that makes no sense here is skipped",
    [REPAIR_ELEMENT] = "an element that does not belong here is skipped",
    [REPAIR_UNLISTED_PART] = "a part that the part list lacks is added",
    [REPAIR_UNNAMED_PART] = "a part with no id is matched to the part list by its position",
    [REPAIR_DUPLICATE_PART] = "a second part with the same id is read as a part of its own",
    [REPAIR_ABSENT_PART] = "a part of the part list has no music, and is left out",
    [REPAIR_DIVISIONS] = "<divisions> is missing, so it is worked out from the first note",
    [REPAIR_DURATION] = "a note with no usable duration takes the length of its type",
    [REPAIR_ROUNDED_DURATION] = "a rounded duration is made exact",
    [REPAIR_BACKUP] = "a <backup> goes past the barline, and stops there",
    [REPAIR_PITCH] = "a note with no pitch from 0 to 127 is read as a rest",
    [REPAIR_ALTERATION] = "a pitch with no <alter> follows its printed accidental",
    [REPAIR_OVERFULL_MEASURE] = "the measure is longer than its meter; all parts wait for it",
    [REPAIR_SURPLUS_REST] = "a rest goes past the barline, and is cut there",
    [REPAIR_SHORT_MEASURE] = "the measure is shorter than in another part; silence fills it",
    [REPAIR_EMPTY_MEASURE] = "the measure is empty; silence fills it",
    [REPAIR_MISSING_MEASURE] = "the part lacks this measure; silence fills it",
    [REPAIR_INNER_REPEAT] = "a repeat sign inside a measure is moved to the barline",
    [REPAIR_UNSHARED_REPEAT] = "a repeat sign is skipped, since another part has no barline there",
    [REPAIR_ENDING_NUMBER] = "an ending with no number is numbered by its position",
};

typedef struct {
    char text[600];
} place_text;

static place_text place_of(const reader *in)
{
    char line[32] = "";
    char measure[64] = "";
    char part[192] = "";
    if (in->line) {
        snprintf(line, sizeof line, ":%d:%d", in->line, in->column);
    }
    if (in->measure) {
        snprintf(measure, sizeof measure, ", measure %.40s", smuck_measure_label(in->measure));
    }
    if (in->part) {
        const char *name = in->part->part->name ? in->part->part->name : in->part->id;
        snprintf(part, sizeof part, ": part %.*s%s", (int)MIN(strcspn(name, "\n"), 80), name,
                 measure);
    }
    place_text place;
    snprintf(place.text, sizeof place.text, "%.350s%s%s", in->source->name, line, part);
    return place;
}

void reader_fail(reader *in, smuck_status status, const char *what)
{
    if (!in->error->status) {
        smuck_fail(in->error, status, "%s: %s", place_of(in).text, what);
    }
}

bool reader_check(reader *in, smuck_status status)
{
    if (status) {
        reader_fail(in, status, smuck_status_text(status));
    }
    return !status && !in->error->status;
}

bool reader_count(reader *in, size_t *total, size_t limit, const char *what)
{
    if (++*total > limit) {
        char message[80];
        snprintf(message, sizeof message, "more than the limit of %zu %s", limit, what);
        reader_fail(in, SMUCK_ERROR_LIMIT, message);
    }
    return !in->error->status;
}

void reader_warn(reader *in, repair kind, const char *detail)
{
    if (!(in->warned & 1U << kind) && !in->error->status) {
        in->warned |= 1U << kind;
        smuck_warn(in->source->warnings, "%s: %s%s%.60s%s", place_of(in).text, repair_words[kind],
                   detail ? ": '" : "", detail ? detail : "", detail ? "'" : "");
    }
}

void reader_warn_unplayed(reader *in, const char *what)
{
    for (size_t i = 0; i < COUNT_OF(in->unplayed) && !in->error->status; i++) {
        char *named = in->unplayed[i];
        if (!named[0]) {
            g_strlcpy(named, what, sizeof in->unplayed[i]);
            smuck_warn(in->source->warnings, "%s: " NOT_PLAYED "%.80s", place_of(in).text, what);
        }
        if (strncmp(named, what, sizeof in->unplayed[i] - 1) == 0) {
            return;
        }
    }
}

void reader_pass_over(reader *in, const xml_element *element, unread_notation kind)
{
    static const char *const audible[] = {
        "scoop",
        "plop",
        "doit",
        "falloff",
        "stress",
        "unstress",
        "soft-accent",
        "schleifer",
        "haydn",
        "other-ornament",
        "snap-pizzicato",
        "double-tongue",
        "triple-tongue",
        "fingernails",
        "golpe",
        "brass-bend",
        "flip",
        "smear",
        "harmon-mute",
        "handbell",
        "damp",
        "damp-all",
        "accordion-registration",
        "percussion",
        NULL,
    };
    in->score->unread |= kind;
    if (g_strv_contains(audible, element->name)) {
        g_autofree char *what = g_strconcat("<", element->name, ">", NULL);
        reader_warn_unplayed(in, what);
    }
}

/** Nearly every number in a score is a few digits. -1 for any other text. */
static int64_t small_count(const char *text)
{
    int64_t value = 0;
    size_t i = 0;
    for (; i < 9 && text[i] >= '0' && text[i] <= '9'; i++) {
        value = value * 10 + (text[i] - '0');
    }
    return text[i] ? -1 : value;
}

/** A number as text, with the decimal comma that some programs take from their locale mended. */
static decimal with_point(const char *text)
{
    decimal copy = {""};
    if (g_strlcpy(copy.text, text, sizeof copy.text) >= sizeof copy.text) {
        return (decimal){""};
    }
    g_strdelimit(copy.text, ",", '.');
    return copy;
}

double reader_number(reader *in, const char *text, double least, double most, double fallback)
{
    if (!text[0]) {
        return fallback;
    }
    double value = (double)small_count(text);
    if ((value < 0 && !decimal_parse(with_point(text).text, &value)) || value < least ||
        value > most) {
        reader_warn(in, REPAIR_VALUE, text);
        return fallback;
    }
    return value;
}

int reader_integer(reader *in, const char *text, int least, int most, int fallback)
{
    return text[0] ? (int)lround(reader_number(in, text, least, most, fallback)) : fallback;
}

smuck_beat reader_beats(reader *in, const char *text)
{
    if (!text[0]) {
        return BEAT_INVALID;
    }
    smuck_beat count = {small_count(text), 1};
    if (count.numerator < 0) {
        const decimal number = with_point(text);
        count = smuck_beat_parse(number.text, strlen(number.text));
        /* A third printed from a double would soon overflow a sum. */
        if (count.denominator > 1000000000) {
            count = smuck_beat_from_double(smuck_beat_to_double(count));
        }
    }
    if (!smuck_beat_is_valid(count)) {
        reader_warn(in, REPAIR_VALUE, text);
    }
    const smuck_beat division = in->part->division;
    return smuck_beat_is_valid(division) ? smuck_beat_multiply(count, division) : count;
}

int reader_staff(reader *in, const char *text)
{
    return reader_integer(in, text, 1, LIMIT_STAVES, 0) - 1;
}

/** A voice is any text. Nearly all are small numbers, and the others need only differ. */
uint8_t reader_voice(const char *text)
{
    unsigned number = 0;
    for (; *text; text++) {
        number = number * 10 + (unsigned char)*text - '0';
    }
    return (uint8_t)(number ? number - 1 : 0);
}

int reader_letter(const char *step)
{
    static const char letters[] = "CDEFGAB";
    const char *found = step[0] && !step[1] ? strchr(letters, g_ascii_toupper(step[0])) : NULL;
    return found ? (int)(found - letters) : -1;
}

pass_set reader_passes(const char *text)
{
    enum { LAST_PASS = 32 };
    pass_set passes = 0;
    long previous = 0;
    bool is_range = false;
    while (*text) {
        if (!g_ascii_isdigit(*text)) {
            is_range |= *text == '-' || g_str_has_prefix(text, "–");
            text++;
            continue;
        }
        char *end = NULL;
        const long last = strtol(text, &end, 10);
        for (long pass = is_range && previous ? previous : last; pass <= MIN(last, LAST_PASS);
             pass++) {
            passes |= pass > 0 ? 1U << (pass - 1) : 0;
        }
        previous = last;
        is_range = false;
        text = end;
    }
    return passes;
}

void reader_mark(reader *in, mark_kind kind, score_mark mark, const char *text)
{
    if (!reader_count(in, &in->mark_total, LIMIT_MARKS, "marks and syllables") ||
        !reader_check(in, smuck_beat_is_valid(mark.onset) ? SMUCK_OK : SMUCK_ERROR_OVERFLOW)) {
        return;
    }
    if (kind == MARK_MUTE || kind == MARK_PIZZICATO) {
        way_of_playing *way = kind == MARK_MUTE ? &in->part->mute : &in->part->pizzicato;
        g_strlcpy(way->now, mark.value == 0 ? "" : text ? text : "on", sizeof way->now);
        g_strlcpy(way->of_passage, way->now, sizeof way->of_passage);
    }
    mark.onset = beat_max(mark.onset, BEAT_ZERO);
    mark.kind = kind;
    mark.text = NULL;
    if (text_assign(&mark.text, text) ||
        !ARRAY_PUSH(in->marks, (pending_mark){mark, in->marks.count})) {
        free(mark.text);
        reader_check(in, SMUCK_ERROR_MEMORY);
    }
}
