#include <support/output_file.h>

#include <glib.h>

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

static smuck_status fail(const output_file *file, smuck_error *error)
{
    return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot write: %s", file->name,
                      strerror(errno));
}

/** Writes the path of `name` in the target's folder. */
static bool sibling(const output_file *file, const char *name, char path[PATH_MAX])
{
    const char *slash = strrchr(file->target, '/');
    const int folder_size = slash ? (int)(slash - file->target) + 1 : 0;
    if (g_snprintf(path, PATH_MAX, "%.*s%s", folder_size, file->target, name) >= PATH_MAX) {
        path[0] = '\0';
        errno = ENAMETOOLONG;
        return false;
    }
    return true;
}

static bool pick_scratch_name(output_file *file)
{
    unsigned long long noise = 0;
    if (getrandom(&noise, sizeof noise, 0) < 0) {
        return false;
    }
    char name[32];
    snprintf(name, sizeof name, ".smuck-%016llx", noise);
    return sibling(file, name, file->scratch);
}

static int open_scratch(output_file *file)
{
    char folder[PATH_MAX];
    if (!sibling(file, ".", folder)) {
        return -1;
    }
    /* A nameless file can only be linked in through /proc, and not every file system has them. */
    const int nameless = access("/proc/self/fd", X_OK) == 0
                             ? open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666)
                             : -1;
    if (nameless >= 0 || !pick_scratch_name(file)) {
        return nameless;
    }
    return open(file->scratch, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
}

smuck_status output_file_open(output_file *file, const char *path, smuck_error *error)
{
    const bool is_stdout = strcmp(path, "-") == 0;
    struct stat old;
    const bool exists = !is_stdout && stat(path, &old) == 0;
    file->name = is_stdout ? "<stdout>" : path;
    file->direct = is_stdout || (exists && !S_ISREG(old.st_mode));
    file->descriptor = -1;
    file->scratch[0] = '\0';
    errno = ENAMETOOLONG;
    if (file->direct) {
        file->descriptor =
            is_stdout ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_WRONLY | O_CLOEXEC);
    } else if (exists ? access(path, W_OK) == 0 && realpath(path, file->target)
                      : snprintf(file->target, PATH_MAX, "%s", path) < PATH_MAX) {
        file->descriptor = open_scratch(file);
    }
    if (file->descriptor < 0) {
        return fail(file, error);
    }
    if (exists && !file->direct) {
        fchmod(file->descriptor, old.st_mode & 0777);
    }
    return SMUCK_OK;
}

smuck_status output_file_write(output_file *file, const void *bytes, size_t size,
                               smuck_error *error)
{
    for (const char *next = bytes; size > 0;) {
        const ssize_t written = write(file->descriptor, next, size);
        if (written < 0 && errno != EINTR) {
            return fail(file, error);
        }
        next += written > 0 ? written : 0;
        size -= written > 0 ? (size_t)written : 0;
    }
    return SMUCK_OK;
}

/** Links a nameless file in: at its target if that is free, or else at a scratch name. */
static bool link_in(output_file *file)
{
    char nameless[32];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", file->descriptor);
    return linkat(AT_FDCWD, nameless, AT_FDCWD, file->target, AT_SYMLINK_FOLLOW) == 0 ||
           (errno == EEXIST && pick_scratch_name(file) &&
            linkat(AT_FDCWD, nameless, AT_FDCWD, file->scratch, AT_SYMLINK_FOLLOW) == 0);
}

smuck_status output_file_commit(output_file *file, smuck_error *error)
{
    bool done = file->direct || file->scratch[0] || link_in(file);
    if (done) {
        done = close(file->descriptor) == 0;
        file->descriptor = -1;
    }
    if (done && (!file->scratch[0] || rename(file->scratch, file->target) == 0)) {
        return SMUCK_OK;
    }
    const smuck_status status = fail(file, error);
    output_file_discard(file);
    return status;
}

void output_file_discard(output_file *file)
{
    if (file->descriptor >= 0) {
        close(file->descriptor);
        file->descriptor = -1;
    }
    if (file->scratch[0]) {
        unlink(file->scratch);
    }
}

smuck_status output_file_save(const char *path, const void *bytes, size_t size, smuck_error *error)
{
    output_file file;
    smuck_status status = output_file_open(&file, path, error);
    if (status) {
        return status;
    }
    status = output_file_write(&file, bytes, size, error);
    if (status) {
        output_file_discard(&file);
        return status;
    }
    return output_file_commit(&file, error);
}
