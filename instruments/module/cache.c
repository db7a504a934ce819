/*
 * Compiled modules, kept in a folder that only the user can open: one entry for each source.
 *
 * An entry is KEY.so and KEY.inputs. The latter has a checksum on its first line and then the paths
 * of the inputs. The checksum is a digest of the recipe, the inputs and the library itself, so an
 * entry that is stale, damaged or half replaced is simply built again.
 */
#include "compiler.h"
#include "library.h"

#include <support/output_file.h>

#include <glib.h>

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static const char format_version[] = "smuck module cache 1";

/** Null if there is no such folder to be had. */
static char *private_folder(const smuck_warnings *warnings)
{
    const char *base = getenv("XDG_CACHE_HOME");
    g_autofree char *folder =
        base && g_path_is_absolute(base)
            ? g_build_filename(base, "smuck", "modules", NULL)
            : g_build_filename(g_get_home_dir(), ".cache", "smuck", "modules", NULL);
    struct stat found;
    if (g_mkdir_with_parents(folder, 0700) != 0 || lstat(folder, &found) != 0) {
        return NULL;
    }
    if (!S_ISDIR(found.st_mode) || found.st_uid != geteuid() || (found.st_mode & 0077) != 0) {
        smuck_warn(warnings, "%s is not yours alone, so modules are not cached there", folder);
        return NULL;
    }
    return g_steal_pointer(&folder);
}

static void digest(GChecksum *sum, const void *bytes, size_t size)
{
    g_checksum_update(sum, (const guchar *)&size, sizeof size);
    g_checksum_update(sum, bytes, (gssize)size);
}

/** Null if an input cannot be read. */
static char *checksum_of(const compiled_module *compiled)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *recipe = module_compiler_recipe();
    digest(sum, format_version, sizeof format_version);
    digest(sum, recipe, strlen(recipe));
    digest(sum, compiled->code.bytes, compiled->code.size);
    g_auto(GStrv) paths = g_strsplit(compiled->inputs, "\n", -1);
    for (char **path = paths; *path && **path; path++) {
        byte_buffer input = {0};
        if (input_file_read(*path, MAX_MODULE_BYTES, &input, NULL)) {
            return NULL;
        }
        digest(sum, input.bytes, input.size);
        free(input.bytes);
    }
    return g_strdup(g_checksum_get_string(sum));
}

/** `code` is to be freed whatever the result. */
static bool load_entry(const char *library_path, const char *record_path, byte_buffer *code)
{
    g_autofree char *record = NULL;
    char *line_end =
        g_file_get_contents(record_path, &record, NULL, NULL) ? strchr(record, '\n') : NULL;
    if (!line_end || input_file_read(library_path, MAX_MODULE_BYTES, code, NULL)) {
        return false;
    }
    *line_end = '\0';
    g_autofree char *checksum = checksum_of(&(compiled_module){*code, line_end + 1});
    return g_strcmp0(checksum, record) == 0;
}

/** A failure only means compiling again next time. */
static void store_entry(const char *library_path, const char *record_path,
                        const compiled_module *compiled)
{
    g_autofree char *checksum = compiled->inputs ? checksum_of(compiled) : NULL;
    if (checksum &&
        !output_file_save(library_path, compiled->code.bytes, compiled->code.size, NULL)) {
        g_autofree char *record = g_strjoin("\n", checksum, compiled->inputs, NULL);
        output_file_save(record_path, record, strlen(record), NULL);
    }
}

smuck_status module_cache_fetch(const char *source, byte_buffer *code,
                                const smuck_warnings *warnings, smuck_error *error)
{
    char absolute[PATH_MAX];
    if (!realpath(source, absolute) || access(absolute, R_OK) != 0) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot read: %s", source,
                          strerror(errno));
    }
    if (!g_file_test(absolute, G_FILE_TEST_IS_REGULAR)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: it is not a regular file", source);
    }
    g_autofree char *folder = private_folder(warnings);
    g_autofree char *key = g_compute_checksum_for_string(G_CHECKSUM_SHA256, absolute, -1);
    g_autofree char *library = folder ? g_strdup_printf("%s/%.32s.so", folder, key) : NULL;
    g_autofree char *record = folder ? g_strdup_printf("%s/%.32s.inputs", folder, key) : NULL;
    if (folder && load_entry(library, record, code)) {
        return SMUCK_OK;
    }
    free(code->bytes);
    compiled_module compiled = {0};
    const smuck_status status = module_compile(source, &compiled, warnings, error);
    if (!status && folder) {
        store_entry(library, record, &compiled);
    }
    *code = compiled.code;
    g_free(compiled.inputs);
    return status;
}
