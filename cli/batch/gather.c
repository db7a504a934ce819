/* Finding the inputs, and naming their outputs. */
#include "plan.h"
#include "report.h"

#include <session/loader.h>

#include <smuck/file.h>
#include <smuck/patch.h>
#include <support/folder.h>
#include <support/input_file.h>

#include <glib.h>

#include <string.h>

enum { LONGEST_LIST = 1 << 30, NAMES_BLOCK = 1 << 16 };

typedef struct {
    batch_plan *plan;
    const char *folder; /**< Null when each file is its own output. */
    const char *extension;
    bool keeps_parents;
    size_t walked_size; /**< Of the path of the folder that is being walked. */
    smuck_error *error;
} gatherer;

/** `input` may be null. */
static smuck_status add_entry(batch_plan *plan, const char *input, const char *output,
                              smuck_error *error)
{
    plan->names = plan->names ? plan->names : g_string_chunk_new(NAMES_BLOCK);
    const plan_entry entry = {input ? g_string_chunk_insert(plan->names, input) : NULL,
                              g_string_chunk_insert(plan->names, output)};
    return smuck_check(error, ARRAY_PUSH(*plan, entry) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/** `name` is the end of `input` that its output is named after. */
static smuck_status add_file(const gatherer *found, const char *input, const char *name)
{
    if (!found->folder) {
        return add_entry(found->plan, input, input, found->error);
    }
    name = found->keeps_parents ? input : name;
    const char *dot = strrchr(name, '.');
    const bool has_extension = dot && dot > name && dot[-1] != '/' && !strchr(dot, '/');
    g_autofree char *stem =
        g_strndup(name, found->extension && has_extension ? (size_t)(dot - name) : strlen(name));
    g_autofree char *renamed = g_strjoin(".", stem, found->extension, NULL);
    g_autofree char *output = g_build_filename(found->folder, renamed, NULL);
    return add_entry(found->plan, input, output, found->error);
}

static bool is_score(const char *path)
{
    return (smuck_path_is_score(path) || is_arctic_score(path)) &&
           smuck_patch_role_of(path) == SMUCK_PATCH_NONE;
}

static smuck_status add_if_score(void *context, const char *path, int fault)
{
    const gatherer *found = context;
    const char *name = path + found->walked_size + (path[found->walked_size] == '/');
    if (fault && !name[0]) {
        return smuck_fail(found->error, SMUCK_ERROR_SYSTEM, "%s: %s", path, strerror(fault));
    }
    /* What cannot be looked into is listed too, and so is reported when it is read. */
    return fault || is_score(path) ? add_file(found, path, name) : SMUCK_OK;
}

static bool climbs(const char *path)
{
    return strcmp(path, "..") == 0 || g_str_has_prefix(path, "../") || strstr(path, "/../") ||
           g_str_has_suffix(path, "/..");
}

static smuck_status add_path(gatherer *found, const char *path, smuck_error *error)
{
    if (strcmp(path, "-") == 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "standard input has no name to give its output; use -o FILE");
    }
    if (found->keeps_parents && climbs(path)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "with --parents, '%s' would lead out of the folder of outputs", path);
    }
    if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
        found->walked_size = strlen(path);
        return folder_walk(path, found->folder, add_if_score, found);
    }
    const char *slash = strrchr(path, '/');
    return add_file(found, path, slash ? slash + 1 : path);
}

/** Whether a list needs decoding. Its bytes may instead be the very names that the files have. */
static bool is_encoded(const byte_buffer *list)
{
    const char *text = (const char *)list->bytes;
    if (list->size > 1 && list->bytes[0] >= 0xFE && list->bytes[1] >= 0xFE) {
        return true;
    }
    const char *line = NULL;
    if (strlen(text) < list->size || g_utf8_validate(text, -1, &line)) {
        return false;
    }
    while (line > text && !strchr("\r\n", line[-1])) {
        line--;
    }
    g_autofree char *path = g_strndup(line, strcspn(line, "\r\n"));
    return !g_file_test(path, G_FILE_TEST_EXISTS);
}

/** Paths end with a NUL if the list has one where text would not, and otherwise with a line. */
static smuck_status add_listed(gatherer *found, const char *list, const char *encoding,
                               smuck_error *error)
{
    byte_buffer file = {0};
    smuck_status status = input_file_read(list, LONGEST_LIST, &file, error);
    if (status) {
        return status;
    }
    const bool decodes = is_encoded(&file);
    char *decoded = decodes ? text_decode(file.bytes, file.size, input_file_name(list), encoding,
                                          &reported_warnings, error)
                            : NULL;
    char *path = decoded ? decoded : (char *)file.bytes;
    const char *end = path + (decoded ? strlen(decoded) : file.size);
    const char *separators = path + strlen(path) < end ? "" : "\r\n";
    status = decodes && !decoded ? SMUCK_ERROR_INPUT : SMUCK_OK;
    for (path += g_str_has_prefix(path, "\xEF\xBB\xBF") ? 3 : 0; !status && path < end;) {
        const size_t size = strcspn(path, separators);
        path[size] = '\0';
        if (*separators && size > 0 && strchr(" \t", path[size - 1]) &&
            !g_file_test(path, G_FILE_TEST_EXISTS)) {
            g_strchomp(path);
        }
        status = *path ? add_path(found, path, error) : SMUCK_OK;
        path += size + 1;
    }
    free(decoded);
    free(file.bytes);
    return status;
}

static smuck_status gather_one(batch_plan *plan, const smuck_options *args, const char *output,
                               smuck_error *error)
{
    const char *input = args->operands.count > 0 ? args->operands.items[0] : NULL;
    /* The operands after a script are its own. */
    const bool is_several =
        input &&
        (g_file_test(input, G_FILE_TEST_IS_DIR) ||
         (args->operands.count > 1 && (smuck_path_is_score(input) || is_arctic_path(input))));
    if (is_several || option_text(args, "files-from") || option_text(args, "out-dir")) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "-o takes one input; for several, give --out-dir instead");
    }
    if (g_file_test(output, G_FILE_TEST_IS_DIR)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s is a folder; name it with --out-dir",
                          output);
    }
    return add_entry(plan, input, output, error);
}

smuck_status plan_gather(batch_plan *plan, const smuck_options *args, const char *extension,
                         smuck_error *error)
{
    if (option_text(args, "output")) {
        return gather_one(plan, args, option_text(args, "output"), error);
    }
    gatherer found = {plan, option_text(args, "out-dir"), extension, .error = error};
    if (found.folder ? !found.folder[0] : !option_text(args, "in-place")) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "name the output with -o FILE, or a folder for it with --out-dir");
    }
    if (args->operands.count == 0 && !option_text(args, "files-from")) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "expected files, folders or --files-from");
    }
    found.keeps_parents = found.folder && option_text(args, "parents");
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < args->operands.count; i++) {
        status = add_path(&found, args->operands.items[i], error);
    }
    ARRAY_EACH (given, args->given) {
        if (!status && strcmp(given->option->name, "files-from") == 0) {
            status = add_listed(&found, given->value, option_text(args, "encoding"), error);
        }
    }
    if (!status && plan->count == 0 && args->operands.count > 0) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: no scores in this folder",
                          args->operands.items[0]);
    }
    return status;
}

void plan_free(batch_plan *plan)
{
    g_clear_pointer(&plan->names, g_string_chunk_free);
    ARRAY_FREE(*plan);
}
