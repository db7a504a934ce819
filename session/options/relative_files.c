#include <session/options.h>

#include <support/decimal.h>

static bool is_in(const char *folder, const char *path, GFileTest test)
{
    g_autofree char *whole =
        folder && *path && *path != '/' ? g_strjoin("/", folder, path, NULL) : NULL;
    return whole && g_file_test(whole, test);
}

static char *with_folder(const char *folder, const char *value, const char *file)
{
    g_autofree char *whole = g_build_filename(folder, file, NULL);
    return g_strdup_printf("%.*s%s", (int)(file - value), value, whole);
}

char *relative_file(const char *folder, const char *path)
{
    return is_in(folder, path, G_FILE_TEST_EXISTS) ? with_folder(folder, path, path)
                                                   : g_strdup(path);
}

static bool starts_with_file(const char *folder, const char *text)
{
    enum { MAX_FIELDS = 3 }; /* The file, a bank and a preset. */
    g_autofree char *path = g_strdup(text);
    char *end = path + strlen(path);
    for (int i = 0; end && i < MAX_FIELDS; i++, end = strrchr(path, ':')) {
        *end = '\0';
        if (strpbrk(path, "./") && !decimal_parse(path, &(double){0}) &&
            is_in(folder, path, G_FILE_TEST_IS_REGULAR)) {
            return true;
        }
    }
    return false;
}

char *relative_value(const char *folder, const char *value)
{
    const char *equals = strchr(value, '=');
    if (folder && starts_with_file(folder, value)) {
        return with_folder(folder, value, value);
    }
    return folder && equals && starts_with_file(folder, equals + 1)
               ? with_folder(folder, value, equals + 1)
               : g_strdup(value);
}
