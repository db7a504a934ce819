/** Messages for the user. */
#ifndef SMUCK_REPORT_H
#define SMUCK_REPORT_H

#include <smuck/error.h>
#include <support/printable.h>

#include <stdio.h>

/** Prints `smuck: MESSAGE` on standard error. Any thread. */
void report(const char *format, ...) SMUCK_PRINTF(1, 2);

/**
 * Hands each message's whole, filtered text to `take` in place of printing it; null undoes that.
 */
void report_divert(void (*take)(void *context, const char *text), void *context);

/** Sends a library's warnings to report(). */
extern const smuck_warnings reported_warnings;

/** Sends a session's log to report(). */
extern const smuck_warnings reported_log;

#endif
