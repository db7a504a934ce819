/** Compiled modules, kept in a folder that only the user can open: one entry for each source. */
#ifndef SMUCK_MODULE_CACHE_H
#define SMUCK_MODULE_CACHE_H

#include <support/input_file.h>

/** The library for `source`: the cached one if nothing has changed, else a new one. */
smuck_status module_cache_fetch(const char *source, byte_buffer *code,
                                const smuck_warnings *warnings, smuck_error *error);

#endif
