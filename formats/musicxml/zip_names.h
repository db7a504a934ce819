/** Finding a file in an archive, by a name that its maker may have spelled in another way. */
#ifndef SMUCK_ZIP_NAMES_H
#define SMUCK_ZIP_NAMES_H

#include "zip_library.h"

/**
 * The index of the entry that `path` names from the archive's root, or -1. Failing an exact match,
 * backslashes, `.`, `..` and spare slashes are resolved, then percent-escapes, and at last case and
 * the composition of accents are ignored.
 */
zip_int64_t zip_names_find(const zip_library *lib, zip_t *zip, const char *path);

#endif
