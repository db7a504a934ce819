#include "watched_file.h"

bool watched_file_open(watched_file *file, const char *path)
{
    *file = (watched_file){path};
    return path && stat(path, &file->seen) == 0 && S_ISREG(file->seen.st_mode);
}

bool watched_file_was_saved(watched_file *file)
{
    struct stat now;
    if (stat(file->path, &now) != 0) {
        return false; /* An editor may be between taking the old one away and writing the new. */
    }
    const struct stat *seen = &file->seen;
    const bool changed = now.st_ino != seen->st_ino || now.st_size != seen->st_size ||
                         now.st_ctim.tv_sec != seen->st_ctim.tv_sec ||
                         now.st_ctim.tv_nsec != seen->st_ctim.tv_nsec;
    const bool saved = file->unsettled && !changed;
    file->seen = now;
    file->unsettled = changed;
    return saved;
}
