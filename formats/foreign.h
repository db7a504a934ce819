/** Formats that are not read, so that a file in one of them can be called by its name. */
#ifndef SMUCK_FOREIGN_H
#define SMUCK_FOREIGN_H

#include <score/source.h>

enum { MAX_SIGNS = 8 };

typedef struct {
    const char *title;
    const char *advice;
    const char *extensions; /**< Each with its dot, and a space after it. */

    /**
     * Any one of these shows the format: near the start of a file, with its NULs left out, or among
     * the names in a zip archive. One that begins with `^` must come first.
     */
    const char *signs[MAX_SIGNS];
} foreign_format;

/**
 * The format that the content hints at; or else the extension, for a zip archive or a file that
 * `is_unclaimed`: no reader is sure of it. Null if there is none. A score may hold a hint by
 * chance.
 */
const foreign_format *foreign_format_of(const score_source *source, bool is_unclaimed);

#endif
