/** A temporary folder for one test program, removed when it exits. */
#ifndef SMUCK_TEST_SCRATCH_H
#define SMUCK_TEST_SCRATCH_H

#include <stddef.h>

/** The path of `name` in the folder. It lasts until the program exits. */
const char *scratch_path(const char *name) __attribute__((returns_nonnull));

/** Writes a file in the folder, and returns its path. */
const char *scratch_write(const char *name, const void *bytes, size_t size);
const char *scratch_write_text(const char *name, const char *text);

/** What the file at `path` holds now; "" if there is none. It lasts until the program exits. */
const char *scratch_read(const char *path);

/** Formats a string that lasts until the program exits. */
const char *scratch_format(const char *format, ...)
    __attribute__((format(printf, 1, 2), returns_nonnull));

#endif
