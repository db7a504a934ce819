/** Messages for the user. */
#ifndef SMUCK_REPORT_H
#define SMUCK_REPORT_H

#include <smuck/error.h>
#include <support/printable.h>

#include <stdio.h>

/** Prints `smuck: MESSAGE` on standard error. Any thread. */
void report(const char *format, ...) SMUCK_PRINTF(1, 2);

/** While they are held, messages are kept back. Ending the hold prints them. */
void report_hold(bool holds);

/** The last message that was held, to g_free(); "" if it is older than `seconds`. */
char *report_latest(double seconds);

/** Sends a library's warnings to report(). */
extern const smuck_warnings reported_warnings;

/** Sends a session's log to report(). */
extern const smuck_warnings reported_log;

#endif
