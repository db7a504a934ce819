#include "edit.h"

#include "play/renderer.h"
#include "ugens/recording.h"

enum { MAX_EDITS = 256 };

/** The edits made so far. It keeps what they replaced alive, so the old graph can still be read. */
typedef struct {
    patch_place places[MAX_EDITS];
    json_t *replaced[MAX_EDITS];
    size_t count;
} edit_log;

static void free_version(patch_version *version)
{
    if (version) {
        patch_graph_free(&version->graph);
        free(version);
    }
}

static patch_version *read_version(patch_document *document, smuck_error *error)
{
    patch_version *version = calloc(1, sizeof *version);
    if (smuck_check(error, version ? SMUCK_OK : SMUCK_ERROR_MEMORY) ||
        patch_graph_read(&version->graph, document, error)) {
        free_version(version);
        return NULL;
    }
    return version;
}

patch_program *patch_editor_begin(patch_editor *editor, int desk_voices, smuck_error *error)
{
    editor->version = read_version(&editor->document, error);
    if (!editor->version) {
        return NULL;
    }
    editor->options.voice_count = renderer_capacity(editor->version->graph.polyphonic, desk_voices);
    return patch_program_new(editor->version, NULL, &editor->options, editor->document.name, error);
}

bool patch_editor_copy(patch_editor *copy, const patch_editor *original)
{
    *copy = (patch_editor){original->document, NULL, original->options, true,
                           original->document.recordings};
    copy->options.is_live = false;
    copy->document.root = json_deep_copy(original->document.root);
    copy->version = copy->document.root ? read_version(&copy->document, &(smuck_error){0}) : NULL;
    return copy->version;
}

void patch_editor_close(patch_editor *editor)
{
    if (editor->is_copy) {
        recording **link = &editor->document.recordings;
        while (*link != editor->borrowed) {
            link = &(*link)->next;
        }
        *link = NULL;
        editor->document.name = editor->document.folder = NULL;
    }
    free_version(editor->version);
    patch_document_close(&editor->document);
}

static smuck_status make_edits(const patch_document *document, json_t *values, edit_log *log,
                               smuck_error *error)
{
    if (!json_is_object(values) || json_object_size(values) > MAX_EDITS) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "%s: expected up to %d key paths with their values, as in "
                          "{\"carrier.freq\": 220}",
                          document->name, MAX_EDITS);
    }
    const char *path = NULL;
    json_t *value = NULL;
    json_object_foreach(values, path, value)
    {
        patch_place *place = &log->places[log->count];
        if (key_path_locate(document->root, path, place, error)) {
            return smuck_fail(error, error->status, "%s: %s: %s", document->name, path,
                              error->message);
        }
        log->replaced[log->count++] = json_incref(patch_place_value(place));
        if (!patch_place_store(place, json_is_null(value) ? NULL : json_incref(value))) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    return SMUCK_OK;
}

static patch_program *compile_edited(patch_editor *editor, const edit_log *log, smuck_error *error)
{
    patch_version *version = read_version(&editor->document, error);
    const patch_history history = {editor->version, log->places, log->count};
    patch_program *program = NULL;
    if (version && version->graph.polyphonic != editor->version->graph.polyphonic) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                   "%s: a patch cannot gain or lose its note while it plays",
                   editor->document.name);
    } else if (version) {
        program =
            patch_program_new(version, &history, &editor->options, editor->document.name, error);
    }
    if (program && program->roles[BPM_INPUT].continues != NONE) {
        /* It goes on at its present tempo, which may be the clock's and not the document's. */
        version->graph.inputs.items[BPM_INPUT].value =
            editor->version->graph.inputs.items[BPM_INPUT].value;
    }
    free_version(program ? editor->version : version);
    editor->version = program ? version : editor->version;
    return program;
}

patch_program *patch_editor_change(patch_editor *editor, json_t *values, smuck_error *error)
{
    edit_log log;
    log.count = 0;
    patch_program *program = make_edits(&editor->document, values, &log, error)
                                 ? NULL
                                 : compile_edited(editor, &log, error);
    while (log.count-- > 0) {
        if (program) {
            json_decref(log.replaced[log.count]);
        } else {
            patch_place_store(&log.places[log.count], log.replaced[log.count]);
        }
    }
    return program;
}
