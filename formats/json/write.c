/*
 * JSON text, written straight into a sink: no tree is built, and the layout is ours to choose. A
 * note, a mark or an event is one line, so that the file can be searched and compared.
 */
#include "fields.h"

#include <formats/formats.h>
#include <score/beat_math.h>
#include <support/decimal.h>

#include <glib.h>

#include <math.h>

enum { REMEMBERED_NUMBERS = 256 };

typedef struct {
    score_sink *sink;
    int depth;
    bool is_empty; /**< Whether the open object or list has nothing in it yet. */
    /** A score has few different fractions, and finding their shortest text is slow. */
    struct {
        double value;
        decimal text;
    } numbers[REMEMBERED_NUMBERS];
} json_printer;

typedef enum { SAME_LINE, NEW_LINE } json_layout;

/* Values */

static void start_line(json_printer *out)
{
    static const char margin[] = "\n                ";
    sink_bytes(out->sink, margin, MIN(1 + 2 * (size_t)out->depth, sizeof margin - 1));
}

/** Makes room for a value: the member `key` of an object, or for null an item of a list. */
static void print_key(json_printer *out, const char *key, json_layout layout)
{
    if (!out->is_empty) {
        sink_bytes(out->sink, ", ", layout == NEW_LINE ? 1 : 2);
    }
    if (layout == NEW_LINE) {
        start_line(out);
    }
    if (key) {
        sink_text(out->sink, "\"");
        sink_text(out->sink, key);
        sink_text(out->sink, "\": ");
    }
    out->is_empty = false;
}

/** Starts an object or a list there. */
static void print_open(json_printer *out, const char *key, json_layout layout, const char *bracket)
{
    print_key(out, key, layout);
    sink_bytes(out->sink, bracket, 1);
    out->depth++;
    out->is_empty = true;
}

static void print_close(json_printer *out, const char *bracket, json_layout layout)
{
    out->depth--;
    if (layout == NEW_LINE && !out->is_empty) {
        start_line(out);
    }
    sink_bytes(out->sink, bracket, 1);
    out->is_empty = false;
}

static void print_string(json_printer *out, const char *text)
{
    sink_text(out->sink, "\"");
    while (*text) {
        const gunichar letter = g_utf8_get_char_validated(text, -1);
        const bool is_valid = g_unichar_validate(letter);
        const size_t size = is_valid ? (size_t)g_unichar_to_utf8(letter, NULL) : 1;
        if (!is_valid) {
            sink_text(out->sink, "\uFFFD");
            sink_lose(out->sink, "text that is not UTF-8");
        } else if (letter == '\n') {
            sink_text(out->sink, "\\n");
        } else if (letter == '"' || letter == '\\') {
            sink_bytes(out->sink, (const char[]){'\\', *text}, 2);
        } else if (g_unichar_iscntrl(letter)) {
            sink_format(out->sink, "\\u%04x", letter);
        } else {
            sink_bytes(out->sink, text, size);
        }
        text += size;
    }
    sink_text(out->sink, "\"");
}

static void print_number(json_printer *out, double value)
{
    if (fabs(value) < 0x1p53 && value == floor(value)) {
        sink_integer(out->sink, (int64_t)value);
        return;
    }
    const size_t slot = (g_double_hash(&value) * 2654435761U >> 16) % REMEMBERED_NUMBERS;
    if (out->numbers[slot].value != value) {
        out->numbers[slot].value = value;
        out->numbers[slot].text = decimal_exact(value);
    }
    sink_text(out->sink, out->numbers[slot].text.text);
}

/** Programs find numbers easier than fractions, so a beat is one if it reads back exactly. */
static void print_beat(json_printer *out, smuck_beat beat)
{
    const double number = smuck_beat_to_double(beat);
    if (beat_equal(smuck_beat_from_double(number), beat)) {
        print_number(out, number);
    } else {
        sink_format(out->sink, "\"%lld/%lld\"", (long long)beat.numerator,
                    (long long)beat.denominator);
    }
}

/** The bits by their `names`, or for null by their numbers from 1. */
static void print_bits(json_printer *out, uint32_t bits, const char *const *names)
{
    sink_text(out->sink, "[");
    for (; bits; bits &= bits - 1) {
        if (names) {
            print_string(out, names[__builtin_ctz(bits)]);
        } else {
            sink_integer(out->sink, __builtin_ctz(bits) + 1);
        }
        sink_text(out->sink, bits & (bits - 1) ? ", " : "");
    }
    sink_text(out->sink, "]");
}

static bool is_default(const json_field *field, const void *record)
{
    const void *member = (const char *)record + field->offset;
    switch (field->type) {
    case FIELD_APART:
        return true;
    case FIELD_BEAT:
        return false;
    case FIELD_TEXT:
        return !*(char *const *)member;
    case FIELD_REAL:
        return !field->required && *(const double *)member == field->fallback;
    default:
        return !field->required && json_field_load(field, record) == (int64_t)field->fallback;
    }
}

static void print_value(json_printer *out, const json_field *field, const void *record)
{
    const void *member = (const char *)record + field->offset;
    switch (field->type) {
    case FIELD_APART:
        break;
    case FIELD_FLAG:
        sink_text(out->sink, "true");
        break;
    case FIELD_INTEGER:
        sink_integer(out->sink, json_field_load(field, record));
        break;
    case FIELD_NAME:
        print_string(out, field->names[json_field_load(field, record)]);
        break;
    case FIELD_SET:
        print_bits(out, (uint32_t)json_field_load(field, record), field->names);
        break;
    case FIELD_REAL:
        print_number(out, *(const double *)member);
        break;
    case FIELD_BEAT:
        print_beat(out, *(const smuck_beat *)member);
        break;
    case FIELD_TEXT:
        print_string(out, *(char *const *)member);
        break;
    }
}

/** Prints the members of `record` that do not have their default value. */
static void print_fields(json_printer *out, const json_field *fields, const void *record,
                         json_layout layout)
{
    for (const json_field *field = fields; field->key; field++) {
        if (!is_default(field, record)) {
            print_key(out, field->key, layout);
            print_value(out, field, record);
        }
    }
}

/* The tree */

/** Starts an object in a list, with the members that its table describes. */
static void open_record(json_printer *out, const json_field *fields, const void *record,
                        json_layout layout)
{
    print_open(out, NULL, layout, "{");
    print_fields(out, fields, record, SAME_LINE);
}

/** Writes `record` as the member `key`, unless all that it has are defaults. */
static void write_stated(json_printer *out, const char *key, const json_field *fields,
                         const void *record, json_layout layout)
{
    const json_field *stated = fields;
    while (stated->key && is_default(stated, record)) {
        stated++;
    }
    if (stated->key) {
        print_open(out, key, layout, "{");
        print_fields(out, fields, record, SAME_LINE);
        print_close(out, "}", SAME_LINE);
    }
}

static void write_number(json_printer *out, const char *key, double value)
{
    print_key(out, key, SAME_LINE);
    print_number(out, value);
}

/** As "F#4". The pitch has the rest of a microtone. */
static void write_spelling(json_printer *out, smuck_spelling spelling)
{
    print_key(out, "spelling", SAME_LINE);
    sink_bytes(out->sink, (const char[]){'"', "CDEFGAB"[spelling.letter]}, 2);
    for (int i = (int)fabs(spelling.alteration); i > 0; i--) {
        sink_text(out->sink, spelling.alteration > 0 ? "#" : "b");
    }
    sink_integer(out->sink, spelling.octave);
    sink_text(out->sink, "\"");
}

static void write_extras(json_printer *out, const note_extras *extras)
{
    if (extras->text) {
        print_key(out, "text", SAME_LINE);
        print_string(out, extras->text);
    }
    if (extras->fingering) {
        print_key(out, "fingering", SAME_LINE);
        print_string(out, extras->fingering);
    }
    if (extras->technique.fretted) {
        write_number(out, "fret", extras->technique.fret);
    }
    write_stated(out, "technique", json_technique_fields, &extras->technique, SAME_LINE);
    if (extras->numbers.count > 0) {
        print_open(out, "numbers", SAME_LINE, "[");
        ARRAY_EACH (number, extras->numbers) {
            write_number(out, NULL, *number);
        }
        print_close(out, "]", SAME_LINE);
    }
    if (extras->lyrics.count > 0) {
        print_open(out, "lyrics", SAME_LINE, "[");
        ARRAY_EACH (syllable, extras->lyrics) {
            open_record(out, json_lyric_fields, syllable, SAME_LINE);
            print_close(out, "}", SAME_LINE);
        }
        print_close(out, "]", SAME_LINE);
    }
}

static void write_note(json_printer *out, const smuck_note *note)
{
    print_open(out, NULL, NEW_LINE, "{");
    if (!note->rest || note->pitch != 60) {
        write_number(out, "pitch", note->pitch);
    }
    if (note->spelled) {
        write_spelling(out, smuck_note_spelling(note));
    }
    if (!note->rest || note->velocity != MEZZO_FORTE) {
        write_number(out, "velocity", note->velocity);
    }
    print_fields(out, json_note_fields, note, SAME_LINE);
    if (note->extras) {
        write_extras(out, note->extras);
    }
    print_close(out, "}", SAME_LINE);
}

static void write_mark(json_printer *out, const score_mark *mark)
{
    open_record(out, json_mark_fields, mark, NEW_LINE);
    if (mark->number && mark->kind >= MARK_DA_CAPO) {
        print_key(out, "passes", SAME_LINE);
        print_bits(out, (pass_set)mark->number, NULL);
    } else if (mark->number) {
        write_number(out, "number", mark->number);
    }
    print_close(out, "}", SAME_LINE);
}

static void write_event(json_printer *out, const json_field *fields, const loose_event *loose)
{
    static const char digits[] = "0123456789abcdef";
    open_record(out, fields, loose, NEW_LINE);
    if (loose->event.size > 0) {
        print_key(out, "bytes", SAME_LINE);
        sink_text(out->sink, "\"");
        for (size_t i = 0; i < loose->event.size; i++) {
            const uint8_t byte = loose->event.bytes[i];
            sink_bytes(out->sink, (const char[]){digits[byte >> 4], digits[byte & 0x0F]}, 2);
        }
        sink_text(out->sink, "\"");
    }
    print_close(out, "}", SAME_LINE);
}

static void write_contents(json_printer *out, const smuck_measure *measure)
{
    if (measure->marks.count > 0) {
        print_open(out, "marks", NEW_LINE, "[");
        ARRAY_EACH (mark, measure->marks) {
            write_mark(out, mark);
        }
        print_close(out, "]", NEW_LINE);
    }
    if (measure->events.count > 0) {
        print_open(out, "events", NEW_LINE, "[");
        ARRAY_EACH (event, measure->events) {
            write_event(out, json_event_fields, &(loose_event){.event = *event});
        }
        print_close(out, "]", NEW_LINE);
    }
    print_open(out, "notes", NEW_LINE, "[");
    EACH_CHILD (note, measure->notes) {
        write_note(out, note);
    }
    print_close(out, "]", NEW_LINE);
}

static void write_measure(json_printer *out, const smuck_measure *measure)
{
    print_open(out, NULL, NEW_LINE, "{");
    print_key(out, "onset", NEW_LINE);
    print_beat(out, measure->onset);
    if (measure->length_is_set) {
        print_key(out, "length", SAME_LINE);
        print_beat(out, measure->length);
    }
    if (measure->meter.count) {
        print_key(out, "meter", SAME_LINE);
        sink_format(out->sink, "[%d, %d]", measure->meter.count, measure->meter.unit);
    }
    print_fields(out, json_measure_fields, measure, SAME_LINE);
    write_stated(out, "opening", json_opening_fields, &measure->opening, NEW_LINE);
    write_stated(out, "closing", json_closing_fields, &measure->closing, NEW_LINE);
    write_contents(out, measure);
    print_close(out, "}", NEW_LINE);
}

static void write_part(json_printer *out, const smuck_part *part)
{
    print_open(out, NULL, NEW_LINE, "{");
    print_fields(out, json_part_fields, part, NEW_LINE);
    if (part->groups.count > 0) {
        print_open(out, "groups", NEW_LINE, "[");
        ARRAY_EACH (group, part->groups) {
            open_record(out, json_group_fields, group, NEW_LINE);
            print_close(out, "}", SAME_LINE);
        }
        print_close(out, "]", NEW_LINE);
    }
    print_open(out, "measures", NEW_LINE, "[");
    EACH_CHILD (measure, part->measures) {
        write_measure(out, measure);
    }
    print_close(out, "]", NEW_LINE);
    print_close(out, "}", NEW_LINE);
}

smuck_status score_json_write(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    json_printer out = {.sink = sink, .is_empty = true};
    print_open(&out, NULL, SAME_LINE, "{");
    print_key(&out, "format", NEW_LINE);
    print_string(&out, SCORE_JSON_FORMAT);
    print_key(&out, "version", NEW_LINE);
    print_number(&out, SCORE_JSON_VERSION);
    print_fields(&out, json_score_fields, score, NEW_LINE);
    print_open(&out, "tempi", NEW_LINE, "[");
    ARRAY_EACH (step, score->tempi) {
        open_record(&out, json_tempo_fields, &(smuck_tempo){step->onset, step->bpm}, NEW_LINE);
        print_close(&out, "}", SAME_LINE);
    }
    print_close(&out, "]", NEW_LINE);
    print_open(&out, "parts", NEW_LINE, "[");
    EACH_CHILD (part, score->parts) {
        write_part(&out, part);
    }
    print_close(&out, "]", NEW_LINE);
    if (score->loose_events.count > 0) {
        print_open(&out, "loose_events", NEW_LINE, "[");
        ARRAY_EACH (loose, score->loose_events) {
            write_event(&out, json_loose_event_fields, loose);
        }
        print_close(&out, "]", NEW_LINE);
    }
    print_close(&out, "}", NEW_LINE);
    sink_text(sink, "\n");
    return smuck_check(error, sink->out_of_memory ? SMUCK_ERROR_MEMORY : SMUCK_OK);
}
