/** Other people's text, made safe for a terminal. */
#ifndef SMUCK_PRINTABLE_H
#define SMUCK_PRINTABLE_H

#include <stddef.h>

/**
 * Copies as much of `text` as fits, on one line. White space becomes a space; control characters,
 * marks that reorder text and bytes that are not UTF-8 become question marks. Returns `line`.
 */
char *printable(const char *text, char *line, size_t size);

/** The same, keeping its newlines. */
char *printable_lines(const char *text, char *lines, size_t size);

#endif
