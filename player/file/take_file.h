/** Making the file for a recording without losing an earlier one. */
#ifndef SMUCK_TAKE_FILE_H
#define SMUCK_TAKE_FILE_H

#include <smuck/error.h>

/**
 * Creates `path` and returns its descriptor, or -1 with errno set. Whatever has that name is first
 * given the next free number, as in set.1.wav, with a warning.
 */
int take_file_create(const char *path, const smuck_warnings *warnings);

#endif
