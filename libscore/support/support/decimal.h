/** Numbers as text, with a decimal point in every locale. */
#ifndef SMUCK_DECIMAL_H
#define SMUCK_DECIMAL_H

#include <stdbool.h>
#include <stddef.h>

/** A number as text. Being a value, it can be made inside the call that prints it. */
typedef struct {
    char text[40];
} decimal;

/** Reads a finite number at `*text`, and moves past it. False if there is none. */
bool decimal_take(const char **text, double *value);

/** Reads a finite number that is the whole of `text`. */
bool decimal_parse(const char *text, double *value);

/** Reads a whole number from `least` to `most` that is the whole of `text`. */
bool decimal_parse_integer(const char *text, long least, long most, long *value);

/** `value` rounded to `places`, without trailing zeros: 0.5, 3, 0.333333. */
decimal decimal_rounded(double value, int places);

/** The shortest text that reads back as exactly `value`. */
decimal decimal_exact(double value);

#endif
