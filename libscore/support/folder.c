#include <support/folder.h>

#include <glib.h>

#include <dirent.h>
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *root;
    const struct stat *skipped; /**< May be null. */
    file_visitor *visit;
    void *context;
} walker;

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int compare_names(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* NOLINTNEXTLINE(misc-no-recursion): the longest path that the system takes bounds it. */
static smuck_status walk(const walker *self, const char *path)
{
    const bool is_root = path == self->root;
    struct stat about;
    if ((is_root ? stat(path, &about) : lstat(path, &about)) != 0) {
        return self->visit(self->context, path, errno);
    }
    if (S_ISREG(about.st_mode) || S_ISLNK(about.st_mode)) {
        return self->visit(self->context, path, 0);
    }
    const bool is_skipped = !is_root && self->skipped && is_same_file(&about, self->skipped);
    if (!S_ISDIR(about.st_mode) || is_skipped) {
        return SMUCK_OK;
    }
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_visible, compare_names);
    smuck_status status = count < 0 ? self->visit(self->context, path, errno) : SMUCK_OK;
    for (int i = 0; i < count; i++) {
        g_autofree char *inner =
            g_strconcat(path, g_str_has_suffix(path, "/") ? "" : "/", entries[i]->d_name, NULL);
        status = status ? status : walk(self, inner);
        free(entries[i]);
    }
    free(entries);
    return status;
}

smuck_status folder_walk(const char *path, const char *skipped, file_visitor *visit, void *context)
{
    struct stat about;
    const bool skips = skipped && stat(skipped, &about) == 0;
    return walk(&(walker){path, skips ? &about : NULL, visit, context}, path);
}
