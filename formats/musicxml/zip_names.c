#include "zip_names.h"

#include <glib.h>

#include <string.h>

/** Only so many names of such a size are respelled, since that is slow for a hostile one. */
enum { MAX_NAMES = 1000, LONGEST_NAME = 1024 };

/** To g_free(). Null for a null name, or one that is too long. */
static char *respell(const char *name, bool folds)
{
    if (!name || strlen(name) > LONGEST_NAME || !g_utf8_validate(name, -1, NULL)) {
        return NULL;
    }
    g_autofree char *rooted = g_strdelimit(g_strconcat("/./", name, NULL), "\\", '/');
    g_autofree char *plain = g_canonicalize_filename(rooted, "/");
    g_autofree char *folded = folds ? g_utf8_casefold(plain, -1) : NULL;
    return folds ? g_utf8_normalize(folded, -1, G_NORMALIZE_NFD) : g_steal_pointer(&plain);
}

static bool is_folder(const char *name)
{
    return g_str_has_suffix(name, "/") || g_str_has_suffix(name, "\\");
}

static zip_int64_t search(const zip_library *lib, zip_t *zip, const char *path, bool folds)
{
    g_autofree char *wanted = respell(path, folds);
    const zip_int64_t count = lib->zip_get_num_entries(zip, 0);
    for (zip_int64_t i = 0; wanted && i < MIN(count, MAX_NAMES); i++) {
        const char *name = lib->zip_get_name(zip, (zip_uint64_t)i, 0);
        g_autofree char *respelled = respell(name, folds);
        if (g_strcmp0(respelled, wanted) == 0 && !is_folder(name)) {
            return i;
        }
    }
    return -1;
}

zip_int64_t zip_names_find(const zip_library *lib, zip_t *zip, const char *path)
{
    g_autofree char *unescaped = g_uri_unescape_string(path, NULL);
    const struct {
        const char *path;
        bool folds;
    } tries[] = {{path, false}, {unescaped, false}, {path, true}, {unescaped, true}};
    zip_int64_t index = lib->zip_name_locate(zip, path, 0);
    for (size_t i = 0; index < 0 && i < G_N_ELEMENTS(tries); i++) {
        index = search(lib, zip, tries[i].path, tries[i].folds);
    }
    return index;
}
