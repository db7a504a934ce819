/** Arctic programs as the command line names them. */
#ifndef SMUCK_ARCTIC_FILES_H
#define SMUCK_ARCTIC_FILES_H

#include <smuck/arctic.h>

/** Whether `path` ends in .arc. */
bool is_arctic_path(const char *path);

/** Reads a file, or standard input for "-". Null on failure. */
smuck_arctic *arctic_file_read(const char *path, uint64_t seed, const smuck_warnings *warnings,
                               smuck_error *error);

/** The same if `given` ends in .arc; otherwise it is the program, and messages call it `name`. */
smuck_arctic *arctic_file_or_text(const char *given, const char *name, uint64_t seed,
                                  smuck_error *error);

/** Whether `path` is an .arc file, but for one that is sound and plays no notes. */
bool is_arctic_score(const char *path);

/** smuck_score_read(), which here also takes an Arctic program that plays notes. */
smuck_score *score_or_arctic_read(const char *path, uint64_t seed, const smuck_warnings *warnings,
                                  smuck_error *error);

#endif
