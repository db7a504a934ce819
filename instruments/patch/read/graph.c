#include "graph.h"

#include "reader.h"

/** Reads a key of the patch with `read`, if the patch has it. */
static void read_section(patch_reader *reader, const char *key,
                         void (*read)(patch_reader *, patch_place))
{
    const patch_place place = patch_place_of_key(reader->document->root, key);
    if (patch_place_value(&place)) {
        const size_t mark = patch_reader_enter(reader, key);
        read(reader, place);
        patch_reader_leave(reader, mark);
    }
}

static void read_patch(patch_reader *reader, patch_graph *graph, json_t *root)
{
    patch_reader_check_keys(reader, root, "a patch", patch_keys);
    patch_reader_add_inputs(reader, 1);
    graph_input *bpm = &graph->inputs.items[BPM_INPUT];
    bpm->place = patch_place_of_key(root, "bpm");
    bpm->value = patch_reader_number(reader, root, "bpm", MIN_BPM, MAX_BPM, UNWRITTEN_BPM);
    /* Giving a patch its first tempo turns its times from seconds into beats. */
    bpm->fixed = !patch_place_value(&bpm->place);
    graph->score = patch_place_of_key(root, "score");
    graph->seed = (uint64_t)patch_reader_number(reader, root, "seed", 0, 1e15, 0);
    read_section(reader, "synthDef", patch_read_synth);
    if (graph->nodes.count == 0) {
        patch_reader_fail(reader, "a patch needs a synthDef");
    }
    graph->synth_input_count = graph->inputs.count;
    read_section(reader, "score", patch_read_score);
    read_section(reader, "note", patch_read_note);
}

smuck_status patch_graph_read(patch_graph *graph, patch_document *document, smuck_error *error)
{
    patch_reader reader = {graph, document, .error = error};
    *graph = (patch_graph){0};
    if (setjmp(reader.jump) != 0) {
        return error->status;
    }
    read_patch(&reader, graph, document->root);
    return SMUCK_OK;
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
