/** The files that hold music: scores of every format, and Arctic programs. */
#ifndef SMUCK_SCORE_FILES_H
#define SMUCK_SCORE_FILES_H

#include <smuck/arctic.h>

enum { MAX_INPUT_BYTES = 128 << 20 };

/** Whether `path` ends in .arc. */
bool is_arctic_path(const char *path);

/** Reads a file, or standard input for "-". Null on failure. */
smuck_arctic *arctic_file_read(const char *path, uint64_t seed, const smuck_warnings *warnings,
                               smuck_error *error);

/** Whether `path` is an .arc file, but for one that is sound and plays no notes. */
bool is_arctic_score(const char *path);

/** smuck_score_read(), which here also takes an Arctic program that plays notes. */
smuck_score *score_file_read(const char *path, uint64_t seed, const smuck_warnings *warnings,
                             smuck_error *error);

#endif
