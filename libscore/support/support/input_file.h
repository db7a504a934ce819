/** Reading files into memory, and text as people save it. */
#ifndef SMUCK_INPUT_FILE_H
#define SMUCK_INPUT_FILE_H

#include <smuck/error.h>

/** Owned bytes, followed by a NUL that is not counted. Release them with free(). */
typedef struct {
    uint8_t *bytes;
    size_t size;
} byte_buffer;

/** As malloc(), and faster to fill when `size` is megabytes. */
uint8_t *byte_buffer_allocate(size_t size);

/** What to call `path` in a message: "<stdin>" for "-". */
const char *input_file_name(const char *path);

/** Reads all of `path`, or of standard input for "-". More than `limit` bytes is an error. */
smuck_status input_file_read(const char *path, size_t limit, byte_buffer *file, smuck_error *error);

/**
 * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and turns CRLF and CR into
 * LF. Other text is read in `encoding`, or if that is null in its likeliest code page, with a
 * warning. Returns owned UTF-8, or null for what is not text. `name` is for messages.
 */
char *text_decode(const uint8_t *bytes, size_t size, const char *name, const char *encoding,
                  const smuck_warnings *warnings, smuck_error *error);

/** input_file_read(), then text_decode(). */
char *text_file_read(const char *path, size_t limit, const char *encoding,
                     const smuck_warnings *warnings, smuck_error *error);

#endif
