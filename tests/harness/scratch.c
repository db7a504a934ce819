#include "scratch.h"

#include <support/array.h>
#include <support/input_file.h>
#include <support/output_file.h>

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>

static char folder[] = "/tmp/smuck-test-XXXXXX";
static ARRAY(char *) strings;

static const char *keep(char *text)
{
    if (!text || !ARRAY_PUSH(strings, text)) {
        abort();
    }
    return text;
}

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *place)
{
    (void)about;
    (void)type;
    (void)place;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return keep(size < 0 ? NULL : text);
}

const char *scratch_path(const char *name)
{
    if (strstr(folder, "XXXXXX") && (!mkdtemp(folder) || atexit(remove_folder) != 0)) {
        abort();
    }
    return scratch_format("%s/%s", folder, name);
}

const char *scratch_write(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    if (output_file_save(path, bytes, size, NULL)) {
        abort();
    }
    return path;
}

const char *scratch_write_text(const char *name, const char *text)
{
    return scratch_write(name, text, strlen(text));
}

const char *scratch_read(const char *path)
{
    byte_buffer file = {0};
    return input_file_read(path, (size_t)1 << 30, &file, NULL) ? "" : keep((char *)file.bytes);
}
