#include "document.h"

#include "patch/ugens/recording.h"
#include "syntax.h"

#include <orchestra/family.h>
#include <smuck/patch.h>
#include <support/input_file.h>

#include <glib.h>

#include <string.h>

static bool is_text(const char *spec)
{
    return spec[strspn(spec, " \t\r\n")] == '{';
}

bool patch_spec_is_meant(const char *spec)
{
    return is_text(spec) || spec_ends_with(spec, ".json") || spec_ends_with(spec, ".json5") ||
           spec_ends_with(spec, ".js");
}

smuck_patch_role smuck_patch_role_of(const char *path)
{
    smuck_error ignored;
    bool has_ugens = false;
    char *text = patch_spec_is_meant(path) && g_file_test(path, G_FILE_TEST_IS_REGULAR)
                     ? text_file_read(path, MAX_PATCH_BYTES, NULL, NULL, &ignored)
                     : NULL;
    json_t *value = text ? patch_syntax_read(text, path, &has_ugens, &ignored) : NULL;
    has_ugens |= text && !value && strstr(text, "synthDef"); /* The mistake came first. */
    const bool has_note = json_is_object(json_object_get(value, "note"));
    json_decref(value);
    free(text);
    return !has_ugens ? SMUCK_PATCH_NONE : has_note ? SMUCK_PATCH_PLAYED : SMUCK_PATCH_ALONE;
}

/** A bare generator, or a list of them, stands for a patch that has it as its synthDef. */
static json_t *as_patch(json_t *value)
{
    const bool is_bare = !json_is_object(value) || json_object_get(value, "ugen");
    return is_bare ? json_pack("{so}", "synthDef", value) : value;
}

smuck_status patch_document_open(patch_document *document, const char *spec, const char *encoding,
                                 bool trusted, const smuck_warnings *warnings, smuck_error *error)
{
    const bool is_inline = is_text(spec);
    const char *slash = is_inline ? NULL : strrchr(spec, '/');
    *document = (patch_document){
        .name = g_strdup(is_inline ? "patch" : input_file_name(spec)),
        .folder = trusted ? g_strndup(spec, slash ? (size_t)(slash - spec) + 1 : 0) : NULL,
    };
    if (!is_inline && !trusted && !g_file_test(spec, G_FILE_TEST_IS_REGULAR)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: there is no such patch file", spec);
    }
    char *text =
        is_inline ? NULL : text_file_read(spec, MAX_PATCH_BYTES, encoding, warnings, error);
    json_t *value = is_inline || text
                        ? patch_syntax_read(text ? text : spec, document->name, NULL, error)
                        : NULL;
    free(text);
    if (!value) {
        return error->status;
    }
    document->root = as_patch(value);
    return smuck_check(error, document->root ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

patch_document patch_document_copy(const patch_document *original)
{
    return (patch_document){json_deep_copy(original->root), g_strdup(original->name),
                            g_strdup(original->folder), original->recordings, original->recordings};
}

void patch_document_close(patch_document *document)
{
    json_decref(document->root);
    recordings_free(document->recordings, document->borrowed);
    g_free(document->name);
    g_free(document->folder);
}
