#include "edit.h"

enum { MAX_EDITS = 256 };

/** The edits made so far. It keeps what they replaced alive, so the old graph can still be read. */
typedef struct {
    patch_place places[MAX_EDITS];
    json_t *replaced[MAX_EDITS];
    size_t count;
} edit_log;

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
    const patch_history history = {&editor->graph, log->places, log->count};
    patch_graph graph;
    const bool is_read = !patch_graph_read(&graph, &editor->document, error);
    patch_program *program = NULL;
    if (is_read && graph.polyphonic != editor->graph.polyphonic) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                   "%s: a patch cannot gain or lose its note while it plays",
                   editor->document.name);
    } else if (is_read) {
        program =
            patch_program_new(&graph, &history, &editor->options, editor->document.name, error);
    }
    if (program && program->roles[BPM_INPUT].continues != NONE) {
        /* It goes on at its present tempo, which may be the clock's and not the document's. */
        graph.inputs.items[BPM_INPUT].value = editor->graph.inputs.items[BPM_INPUT].value;
    }
    if (program) {
        SWAP(graph, editor->graph);
    }
    patch_graph_free(&graph);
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
