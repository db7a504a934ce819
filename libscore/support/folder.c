#include <support/folder.h>

#include <glib.h>

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int compare_names(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* NOLINTNEXTLINE(misc-no-recursion): the longest path that the system takes bounds it. */
static smuck_status walk(const char *path, bool follows, file_visitor *visit, void *context,
                         smuck_error *error)
{
    struct stat about;
    struct dirent **entries = NULL;
    const bool exists = (follows ? stat(path, &about) : lstat(path, &about)) == 0;
    const int count =
        exists && S_ISDIR(about.st_mode) ? scandir(path, &entries, is_visible, compare_names) : 0;
    if (!exists || count < 0) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: %s", path, strerror(errno));
    }
    if (S_ISREG(about.st_mode) || S_ISLNK(about.st_mode)) {
        visit(context, path);
    }
    smuck_status status = SMUCK_OK;
    for (int i = 0; i < count; i++) {
        g_autofree char *inner = g_build_filename(path, entries[i]->d_name, NULL);
        status = status ? status : walk(inner, false, visit, context, error);
        free(entries[i]);
    }
    free(entries);
    return status;
}

smuck_status folder_walk(const char *path, file_visitor *visit, void *context, smuck_error *error)
{
    return walk(path, true, visit, context, error);
}
