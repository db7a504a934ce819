/** How failures and warnings are reported. */
#ifndef SMUCK_ERROR_H
#define SMUCK_ERROR_H

#include <smuck/api.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    SMUCK_OK,
    SMUCK_ERROR_MEMORY,      /**< Out of memory. */
    SMUCK_ERROR_ARGUMENT,    /**< A value or an index is out of range. */
    SMUCK_ERROR_INPUT,       /**< A file or a text is not what it should be. */
    SMUCK_ERROR_LIMIT,       /**< The input is past one of the documented limits. */
    SMUCK_ERROR_OVERFLOW,    /**< A beat cannot be held exactly. */
    SMUCK_ERROR_SYSTEM,      /**< The operating system refused. */
    SMUCK_ERROR_UNAVAILABLE, /**< A device, a port, a library or a SoundFont is missing. */
} smuck_status;

/**
 * A failure, in words for the user. The message starts with the place, as `FILE:LINE:COL: `, where
 * there is one. Further lines may show the input and a caret. It quotes the input as it is, so
 * filter out control characters before showing it on a terminal.
 */
typedef struct {
    smuck_status status;
    char message[1020];
} smuck_error;

/** Where warnings go. A null pointer to this drops them. */
typedef struct {
    void (*warn)(void *context, const char *message);
    void *context;
} smuck_warnings;

/** A few words for `status`, such as "out of memory". */
SMUCK_API const char *smuck_status_text(smuck_status status);

/** Fills in `error` and returns `status`. An argument may be the error's own message. */
SMUCK_API smuck_status smuck_fail(smuck_error *error, smuck_status status, const char *format, ...)
    SMUCK_PRINTF(3, 4);

/** Returns `status`, having filled in `error` with its standard words if it is a failure. */
SMUCK_API smuck_status smuck_check(smuck_error *error, smuck_status status);

SMUCK_API void smuck_warn(const smuck_warnings *warnings, const char *format, ...)
    SMUCK_PRINTF(2, 3);

SMUCK_END_DECLARATIONS

#endif
