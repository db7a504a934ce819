/** The text being read: stretches of it, and messages that point into it. */
#ifndef SMUCK_SMUCKISH_TEXT_H
#define SMUCK_SMUCKISH_TEXT_H

#include <smuck/error.h>

typedef struct {
    const char *name; /**< For messages. */
    const char *chars;
    const smuck_warnings *warnings;
    smuck_error *error;
    smuck_status status; /**< Of the first failure, which later ones leave as it is. */
    bool warned_of_clamp;
} smuckish_text;

/** The bytes from `start` up to `end`. */
typedef struct {
    const char *start;
    const char *end;
} span;

/** The start of a span, as a string: enough for a message, a name or a number. */
typedef struct {
    char text[68];
    bool whole; /**< If not, the text ends in "...". */
} excerpt;

static inline bool span_is_empty(span chars)
{
    return chars.start == chars.end;
}

/** Moves past `prefix` if the span starts with it. */
static inline bool span_take(span *chars, const char *prefix)
{
    const char *at = chars->start;
    for (; *prefix && at < chars->end && *at == *prefix; at++) {
        prefix++;
    }
    chars->start = *prefix ? chars->start : at;
    return !*prefix;
}

/** Moves past the next byte, and returns it, if it is one of `choices`; else returns 0. */
char span_take_any(span *chars, const char *choices);

/** Moves past the bytes that are among `choices`, and returns them. */
span span_take_all(span *chars, const char *choices);

/** Moves past digits. Returns their value, at most INT64_MAX, or -1 if there are none. */
int64_t span_take_count(span *chars);

/** Moves up to `separator`, or to the end, and returns what came before. */
span span_take_until(span *chars, char separator);

bool span_is(span chars, const char *word);
excerpt span_excerpt(span chars);

/* These keep the first failure and return it, so a harmless step after one need not check. */

/** Fills in the error with the place of `at`, the message, the line and a caret. */
smuck_status text_fail(smuckish_text *text, const char *at, smuck_status status, const char *format,
                       ...) SMUCK_PRINTF(4, 5);

/** Fails with the standard words for `status`, unless it is SMUCK_OK. */
smuck_status text_check(smuckish_text *text, const char *at, smuck_status status);

void text_warn(const smuckish_text *text, const char *at, const char *message);

#endif
