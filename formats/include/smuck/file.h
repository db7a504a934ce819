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

/**
 * The same, for bytes whose text is in a known code page, such as "windows-1250" or "gbk". It
 * overrules detection and an XML declaration, but text in UTF-8, UTF-16 or UTF-32 is still read as
 * that. `encoding` may be null; SMUCK_ERROR_ARGUMENT for a name that iconv does not know.
 */
SMUCK_API smuck_score *smuck_score_decode_with_encoding(const void *bytes, size_t size,
                                                        const char *name, const char *encoding,
                                                        const smuck_warnings *warnings,
                                                        smuck_error *error);

/**
 * Writes a file, whole or not at all, or standard output for "-". `format` is a format's name or
 * one of its extensions; if it is null, the extension of `path` tells.
 *
 * A format that holds a performance gets `score` performed, with `perform_flags`; see
 * smuck_score_perform(). All that the format cannot carry is named in one warning.
 */
SMUCK_API smuck_status smuck_score_write(const smuck_score *score, const char *path,
                                         const char *format, unsigned perform_flags,
                                         const smuck_warnings *warnings, smuck_error *error);

/**
 * The same, to memory. Returns `*size` bytes and then a NUL, to be released with free(); null on
 * failure.
 */
SMUCK_API void *smuck_score_encode(const smuck_score *score, size_t *size, const char *format,
                                   unsigned perform_flags, const smuck_warnings *warnings,
                                   smuck_error *error);

/** The name of each format that can be written, such as "midi"; null past the last. */
SMUCK_API const char *smuck_format_name(size_t index);

/**
 * The name of the format that smuck_score_write() would choose for `path` and `format`, either of
 * which may be null. Null, with SMUCK_ERROR_ARGUMENT, if there is none.
 */
SMUCK_API const char *smuck_format_choose(const char *path, const char *format, smuck_error *error);

/** The usual extension of a format, such as "mid"; null for an unknown format. */
SMUCK_API const char *smuck_format_extension(const char *format);

/** Whether `path` has the extension of a format that can be read. */
SMUCK_API bool smuck_path_is_score(const char *path);

SMUCK_END_DECLARATIONS

#endif
