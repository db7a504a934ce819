#include "graph.h"

#include "hint.h"
#include "reader.h"

/** Reads a key of the patch with `read`, if the patch has it. */
static bool read_section(patch_reader *reader, const char *key,
                         bool (*read)(patch_reader *, json_t *))
{
    const patch_place place = patch_place_of_key(reader->document->root, key);
    const size_t mark = patch_reader_enter(reader, key);
    const bool succeeded = !patch_place_value(&place) || read(reader, patch_place_value(&place));
    patch_reader_leave(reader, mark);
    return succeeded;
}

static bool read_synth(patch_reader *reader, json_t *definition)
{
    const bool succeeded = patch_read_synth(reader, definition) != NONE;
    reader->graph->synth_input_count = reader->graph->inputs.count;
    return succeeded;
}

static bool read_settings(patch_reader *reader, json_t *root)
{
    double bpm = 120;
    double seed = 0;
    if (!patch_reader_check_keys(reader, root, "a patch", patch_keys) ||
        !patch_reader_number(reader, root, "bpm", MIN_BPM, MAX_BPM, &bpm) ||
        !patch_reader_number(reader, root, "seed", 0, 1e15, &seed) ||
        patch_reader_add_inputs(reader, 1) == NONE) {
        return false;
    }
    graph_input *inputs = reader->graph->inputs.items;
    inputs[BPM_INPUT].place = patch_place_of_key(root, "bpm");
    inputs[BPM_INPUT].value = bpm;
    /* Giving a patch its first tempo turns its times from seconds into beats. */
    inputs[BPM_INPUT].fixed = !patch_place_value(&inputs[BPM_INPUT].place);
    reader->graph->score = patch_place_of_key(root, "score");
    reader->graph->seed = (uint64_t)seed;
    return true;
}

smuck_status patch_graph_read(patch_graph *graph, patch_document *document, smuck_error *error)
{
    patch_reader reader = {graph, document, .error = error};
    *graph = (patch_graph){0};
    const bool succeeded =
        read_settings(&reader, document->root) && read_section(&reader, "synthDef", read_synth) &&
        (graph->nodes.count > 0 || patch_reader_fail(&reader, "a patch needs a synthDef")) &&
        read_section(&reader, "score", patch_read_score) &&
        read_section(&reader, "note", patch_read_note);
    return succeeded ? SMUCK_OK : error->status;
}

void patch_graph_free(patch_graph *graph)
{
    ARRAY_FREE(graph->nodes);
    ARRAY_FREE(graph->inputs);
    ARRAY_FREE(graph->envelopes);
    ARRAY_FREE(graph->bindings);
    ARRAY_FREE(graph->changes);
}

static void fail_input(const patch_graph *graph, const patch_place *place, smuck_error *error)
{
    hint near = {.search.typed = place->key};
    json_t *nested = json_object_get(place->holder, "inputs");
    for (size_t i = 0; i < graph->synth_input_count; i++) {
        const patch_place *other = &graph->inputs.items[i].place;
        if (other->holder && (other->holder == place->holder || other->holder == nested)) {
            name_hint_offer(&near, other->key);
        }
    }
    smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' is not an input that takes a number%s",
               place->key, name_hint_text(&near));
}

int patch_graph_find(const patch_graph *graph, json_t *root, const char *path, smuck_error *error)
{
    patch_place place;
    if (key_path_locate(root, path, &place, error)) {
        return NONE;
    }
    for (size_t i = 0; i < graph->synth_input_count; i++) {
        if (patch_places_match(&graph->inputs.items[i].place, &place)) {
            return (int)i;
        }
    }
    if (error) {
        fail_input(graph, &place, error);
    }
    return NONE;
}
