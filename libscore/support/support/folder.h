/** Walking through a folder. glibc's fts loses files on 32-bit machines with large file systems. */
#ifndef SMUCK_FOLDER_H
#define SMUCK_FOLDER_H

#include <smuck/error.h>

typedef void file_visitor(void *context, const char *path);

/**
 * Visits each file and link under `path` in the order of their names, but for hidden ones. Only
 * `path` itself is followed if it is a link, and is visited if it is a file.
 */
smuck_status folder_walk(const char *path, file_visitor *visit, void *context, smuck_error *error);

#endif
