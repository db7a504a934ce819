/** Walking through a folder. glibc's fts loses files on 32-bit machines with large file systems. */
#ifndef SMUCK_FOLDER_H
#define SMUCK_FOLDER_H

#include <smuck/error.h>

/** `fault` is 0, or the `errno` of a path that cannot be looked into. A failure ends the walk. */
typedef smuck_status file_visitor(void *context, const char *path, int fault);

/**
 * Visits each file and link under `path` in the order of their names, but for hidden ones and those
 * in the inner folder `skipped`, which may be null. Only `path` itself is followed if it is a link,
 * and is visited if it is a file. Each visited path starts with `path`, as that is spelled.
 */
smuck_status folder_walk(const char *path, const char *skipped, file_visitor *visit, void *context);

#endif
