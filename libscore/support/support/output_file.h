/** Files that appear whole or not at all. */
#ifndef SMUCK_OUTPUT_FILE_H
#define SMUCK_OUTPUT_FILE_H

#include <smuck/error.h>

#include <limits.h>

typedef struct {
    int descriptor; /**< Write to this. */
    const char *name;
    bool direct;            /**< A pipe or a device, which cannot be replaced. */
    char target[PATH_MAX];  /**< With links followed. */
    char scratch[PATH_MAX]; /**< "" while the data has no name, so that a kill leaves nothing. */
} output_file;

/** Starts to write `path`, or standard output for "-". `path` must outlive the file. */
smuck_status output_file_open(output_file *file, const char *path, smuck_error *error);

/** Closes the file and puts it in place. On failure, whatever was at its path is still there. */
smuck_status output_file_commit(output_file *file, smuck_error *error);

/** Closes the file and forgets it. */
void output_file_discard(output_file *file);

/** Writes all of `bytes` to an open file. */
smuck_status output_file_write(output_file *file, const void *bytes, size_t size,
                               smuck_error *error);

/** Opens, writes and commits. */
smuck_status output_file_save(const char *path, const void *bytes, size_t size, smuck_error *error);

#endif
