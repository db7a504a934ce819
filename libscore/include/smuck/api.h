/**
 * What every smuck header shares.
 *
 * Unless a declaration says otherwise: pointers are not null, strings are UTF-8 and are copied, a
 * `*_free` function accepts null, and an `error` argument may be null. The library never prints
 * or exits.
 */
#ifndef SMUCK_API_H
#define SMUCK_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SMUCK_API __attribute__((visibility("default")))
#define SMUCK_PRINTF(format_index, first_argument)                                                 \
    __attribute__((format(printf, format_index, first_argument)))

#ifdef __cplusplus
#define SMUCK_BEGIN_DECLARATIONS extern "C" {
#define SMUCK_END_DECLARATIONS }
#else
#define SMUCK_BEGIN_DECLARATIONS
#define SMUCK_END_DECLARATIONS
#endif

SMUCK_BEGIN_DECLARATIONS

/** The version of the library that is running, such as "0.1.0". */
SMUCK_API const char *smuck_version(void);

SMUCK_END_DECLARATIONS

#endif
