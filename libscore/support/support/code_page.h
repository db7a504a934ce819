/** Text that is not Unicode: telling its code page, and converting it to UTF-8. */
#ifndef SMUCK_CODE_PAGE_H
#define SMUCK_CODE_PAGE_H

#include <smuck/error.h>

typedef struct code_page code_page;

/** SMUCK_ERROR_ARGUMENT unless `name` is null or an encoding that can be read. */
smuck_status code_page_check(const char *name, smuck_error *error);

/** The code page that `name` stands for, or null if there is none. */
code_page *code_page_open(const char *name);

/** The likeliest code page of `text`, as a name that lasts. Warns if uchardet is missing. */
const char *code_page_detect(const char *text, size_t size, const smuck_warnings *warnings);

/**
 * Opens the code page `given`, or else the likeliest for `text`, with a warning that names the
 * guess, the input and the `offset` of the first byte that is not UTF-8. Null on failure.
 */
code_page *code_page_choose(const char *text, size_t size, const char *given, const char *name,
                            size_t offset, const smuck_warnings *warnings, smuck_error *error);

/**
 * UTF-8 to free(), with U+FFFD for each byte that the code page lacks. `converted_size` may be
 * null. Western text keeps any UTF-8 that is in it, as when two editors have saved one file.
 */
char *code_page_convert(code_page *page, const char *text, size_t size, size_t *converted_size);

/**
 * Closes `page`, which may be null, with a warning about the input `name` if it lacked any byte.
 */
void code_page_close(code_page *page, const char *name, const smuck_warnings *warnings);

#endif
