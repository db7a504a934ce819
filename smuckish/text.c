#include "text.h"

#include <glib.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/** How many characters of a long line are shown on each side of the caret. */
enum { CONTEXT = 48 };

char span_take_any(span *chars, const char *choices)
{
    for (; *choices && !span_is_empty(*chars); choices++) {
        if (*chars->start == *choices) {
            return *chars->start++;
        }
    }
    return '\0';
}

span span_take_all(span *chars, const char *choices)
{
    const char *start = chars->start;
    while (span_take_any(chars, choices)) {
    }
    return (span){start, chars->start};
}

int64_t span_take_count(span *chars)
{
    const span digits = span_take_all(chars, "0123456789");
    int64_t count = 0;
    for (const char *at = digits.start; at < digits.end; at++) {
        count = count > (INT64_MAX - 9) / 10 ? INT64_MAX : count * 10 + (*at - '0');
    }
    return span_is_empty(digits) ? -1 : count;
}

span span_take_until(span *chars, char separator)
{
    const char *start = chars->start;
    while (!span_is_empty(*chars) && *chars->start != separator) {
        chars->start++;
    }
    return (span){start, chars->start};
}

bool span_is(span chars, const char *word)
{
    return span_take(&chars, word) && span_is_empty(chars);
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

excerpt span_excerpt(span chars)
{
    excerpt shown;
    size_t size = (size_t)(chars.end - chars.start);
    shown.whole = size <= sizeof shown.text - sizeof "...";
    if (!shown.whole) {
        size = sizeof shown.text - sizeof "...";
        while (size > 0 && continues_character(chars.start[size])) {
            size--;
        }
    }
    memcpy(shown.text, chars.start, size);
    memcpy(shown.text + size, shown.whole ? "\0\0\0" : "...", sizeof "...");
    return shown;
}

typedef struct {
    size_t line;
    size_t column; /**< In characters. */
    const char *line_start;
} text_place;

static text_place place_of(const smuckish_text *text, const char *at)
{
    text_place place = {1, 1, text->chars};
    for (const char *each = text->chars; each < at; each++) {
        if (*each == '\n') {
            place = (text_place){place.line + 1, 1, each + 1};
        } else {
            place.column += !continues_character(*each);
        }
    }
    return place;
}

smuck_status text_fail(smuckish_text *text, const char *at, smuck_status status, const char *format,
                       ...)
{
    if (text->status) {
        return text->status;
    }
    text->status = status;
    char message[320];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    const text_place place = place_of(text, at);
    const char *first = at;
    int before = 0;
    while (first > place.line_start && before < CONTEXT && at - first < 4L * CONTEXT) {
        before += !continues_character(*--first);
    }
    const char *line_end = at + strcspn(at, "\r\n");
    const char *last = line_end - at > CONTEXT ? at + CONTEXT : line_end;
    while (last > at && continues_character(*last)) {
        last--;
    }
    char shown[6 * CONTEXT];
    snprintf(shown, sizeof shown, "%.*s", (int)(last - first), first);
    g_strdelimit(shown, "\t", ' ');
    const char *lead = first > place.line_start ? "..." : "";
    return smuck_fail(text->error, status, "%s:%zu:%zu: %s\n  %s%s%s\n  %*s^", text->name,
                      place.line, place.column, message, lead, shown, last < line_end ? "..." : "",
                      before + (int)strlen(lead), "");
}

smuck_status text_check(smuckish_text *text, const char *at, smuck_status status)
{
    return status ? text_fail(text, at, status, "%s", smuck_status_text(status)) : text->status;
}

void text_warn(const smuckish_text *text, const char *at, const char *message)
{
    const text_place place = place_of(text, at);
    smuck_warn(text->warnings, "%s:%zu:%zu: %s", text->name, place.line, place.column, message);
}
