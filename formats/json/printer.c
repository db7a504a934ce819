#include "printer.h"

#include <score/beat_math.h>

#include <glib.h>

#include <math.h>

static void start_line(json_printer *out)
{
    static const char margin[] = "\n                ";
    sink_bytes(out->sink, margin, MIN(1 + 2 * (size_t)out->depth, sizeof margin - 1));
}

void json_print_open(json_printer *out, const char *key, json_layout layout, const char *bracket)
{
    json_print_key(out, key, layout);
    sink_bytes(out->sink, bracket, 1);
    out->depth++;
    out->is_empty = true;
}

void json_print_close(json_printer *out, const char *bracket, json_layout layout)
{
    out->depth--;
    if (layout == NEW_LINE && !out->is_empty) {
        start_line(out);
    }
    sink_bytes(out->sink, bracket, 1);
    out->is_empty = false;
}

void json_print_key(json_printer *out, const char *key, json_layout layout)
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

void json_print_string(json_printer *out, const char *text)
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

void json_print_number(json_printer *out, double value)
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
void json_print_beat(json_printer *out, smuck_beat beat)
{
    const double number = smuck_beat_to_double(beat);
    if (beat_equal(smuck_beat_from_double(number), beat)) {
        json_print_number(out, number);
    } else {
        sink_format(out->sink, "\"%lld/%lld\"", (long long)beat.numerator,
                    (long long)beat.denominator);
    }
}

void json_print_bits(json_printer *out, uint32_t bits, const char *const *names)
{
    sink_text(out->sink, "[");
    for (; bits; bits &= bits - 1) {
        if (names) {
            json_print_string(out, names[__builtin_ctz(bits)]);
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
        json_print_string(out, field->names[json_field_load(field, record)]);
        break;
    case FIELD_SET:
    case FIELD_SIGNS:
        json_print_bits(out, (uint32_t)json_field_load(field, record),
                        field->type == FIELD_SIGNS ? json_sign_names : NULL);
        break;
    case FIELD_REAL:
        json_print_number(out, *(const double *)member);
        break;
    case FIELD_BEAT:
        json_print_beat(out, *(const smuck_beat *)member);
        break;
    case FIELD_TEXT:
        json_print_string(out, *(char *const *)member);
        break;
    }
}

bool json_fields_are_default(const json_field *fields, const void *record)
{
    while (fields->key && is_default(fields, record)) {
        fields++;
    }
    return !fields->key;
}

void json_print_fields(json_printer *out, const json_field *fields, const void *record,
                       json_layout layout)
{
    for (const json_field *field = fields; field->key; field++) {
        if (!is_default(field, record)) {
            json_print_key(out, field->key, layout);
            print_value(out, field, record);
        }
    }
}
