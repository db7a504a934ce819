/** Scores in files, of any format. */
#ifndef SMUCK_FILE_H
#define SMUCK_FILE_H

#include <smuck/score.h>

SMUCK_BEGIN_DECLARATIONS

/**
 * Reads the written score in a file, or in standard input for "-". The content tells the format.
 * Each kind of repair gets one warning. Null on failure. Call smuck_score_perform() to play it.
 */
SMUCK_API smuck_score *smuck_score_read(const char *path, const smuck_warnings *warnings,
                                        smuck_error *error);

/** The same, from memory. `name` is what messages call the input. */
SMUCK_API smuck_score *smuck_score_decode(const void *bytes, size_t size, const char *name,
                                          const smuck_warnings *warnings, smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
