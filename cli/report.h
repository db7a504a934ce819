/** Messages for the user, and other people's text made safe for a terminal. */
#ifndef SMUCK_REPORT_H
#define SMUCK_REPORT_H

#include <smuck/error.h>

#include <stdio.h>

/** Prints `smuck: MESSAGE` on standard error. Any thread. */
void report(const char *format, ...) SMUCK_PRINTF(1, 2);

/**
 * Hands each message's whole, filtered text to `take` in place of printing it; null undoes that.
 */
void report_divert(void (*take)(void *context, const char *text), void *context);

/** Sends a library's warnings to report(). */
extern const smuck_warnings reported_warnings;

/**
 * Copies as much of `text` as fits, on one line. White space becomes a space; control characters,
 * marks that reorder text and bytes that are not UTF-8 become question marks. Returns `line`.
 */
char *printable(const char *text, char *line, size_t size);

#endif
