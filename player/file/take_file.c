#include "take_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/** Fails with EEXIST if `to` is taken, on file systems that lack RENAME_NOREPLACE too. */
static bool rename_to_free_name(const char *from, const char *to)
{
    const int reserved = open(to, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
    if (reserved < 0) {
        return false;
    }
    close(reserved);
    if (rename(from, to) == 0) {
        return true;
    }
    const int why = errno;
    unlink(to);
    errno = why;
    return false;
}

static bool move_aside(const char *path, const smuck_warnings *warnings)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const int stem_size = (int)(dot ? (size_t)(dot - path) : strlen(path));
    char numbered[PATH_MAX];
    errno = EEXIST;
    for (int number = 1; errno == EEXIST; number++) {
        if (snprintf(numbered, sizeof numbered, "%.*s.%d%s", stem_size, path, number,
                     path + stem_size) >= PATH_MAX) {
            errno = ENAMETOOLONG;
        } else if (rename_to_free_name(path, numbered)) {
            smuck_warn(warnings, "the earlier %s is now %s", name, numbered + (name - path));
            return true;
        }
    }
    return errno == ENOENT; /* Another program has just moved it. */
}

int take_file_create(const char *path, const smuck_warnings *warnings)
{
    for (;;) {
        const int descriptor = open(path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST || !move_aside(path, warnings)) {
            return descriptor;
        }
    }
}
