/** Reading music: scores of every format, Arctic programs, and what options ask for. */
#ifndef SMUCK_LOADER_H
#define SMUCK_LOADER_H

#include <session/options.h>
#include <smuck/arctic.h>

enum { MAX_INPUT_BYTES = 128 << 20 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(smuck_score, smuck_score_free)

/** Whether `path` ends in .arc. */
bool is_arctic_path(const char *path);

/** Reads a file, or standard input for "-". Null on failure. */
smuck_arctic *arctic_file_read(const char *path, const char *encoding, uint64_t seed,
                               const smuck_warnings *warnings, smuck_error *error);

/** Whether `path` is an .arc file, but for one that is sound and plays no notes. */
bool is_arctic_score(const char *path);

/** smuck_score_read(), which here also takes an Arctic program that plays notes. */
smuck_score *score_file_read(const char *path, const char *encoding, uint64_t seed,
                             const smuck_warnings *warnings, smuck_error *error);

/**
 * Reads the score that `options` give, transforms it, and performs it with `flags` and those that
 * the options ask for. If `written` is not null, it gets the written score too. With --strict the
 * first warning is the error. Null on failure.
 */
smuck_score *load_score(const smuck_options *options, unsigned flags, smuck_score **written,
                        const smuck_warnings *warnings, smuck_error *error);

/** The same for a score that is to sound, whose fonts and patches are sought beside it. */
smuck_score *load_score_to_play(const smuck_options *options, smuck_score **written,
                                const smuck_warnings *warnings, smuck_error *error);

#endif
