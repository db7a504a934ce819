/** Noticing that a file has been saved, whether it was written in place or replaced. */
#ifndef SMUCK_WATCHED_FILE_H
#define SMUCK_WATCHED_FILE_H

#include <stdbool.h>
#include <sys/stat.h>

typedef struct {
    const char *path;
    struct stat seen;
    bool unsettled;
} watched_file;

/** False if `path` is not a regular file. It must outlive the watch. */
bool watched_file_open(watched_file *file, const char *path);

/** True once for each save, at the first look that finds the file no longer changing. */
bool watched_file_was_saved(watched_file *file);

#endif
