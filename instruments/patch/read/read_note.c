/* The `note` object: where a note's values go, and what that means for the end of a voice. */
#include "reader.h"

#include <support/decimal.h>

#include <math.h>

enum { MAX_BINDINGS = 1024 };

const char *const note_source_names[] = {"freq",    "pitch", "velocity", "gate", "beats",
                                         "seconds", "bend",  "pressure", NULL};

static int find_source(patch_reader *reader, const char *name)
{
    long number = 0;
    if (strncmp(name, "cc", 2) == 0 && decimal_parse_integer(name + 2, 0, 127, &number)) {
        return NOTE_CONTROLLER + (int)number;
    }
    hint near = {.search.typed = name};
    const int source = name_hint_find(&near, note_source_names);
    if (source < 0) {
        name_hint_offer(&near, "cc0 to cc127");
        patch_reader_fail(reader, "a note has no '%s'%s", name, name_hint_text(&near));
    }
    return source;
}

static void read_binding(patch_reader *reader, patch_place place, int source)
{
    static const char *const keys[] = {"path", "pow", "mul", "add", NULL};
    json_t *value = patch_place_value(&place);
    if (json_is_object(value)) {
        patch_reader_check_keys(reader, value, "a mapping", keys);
    }
    note_binding binding = {source};
    binding.power = patch_reader_number(reader, value, "pow", -INFINITY, INFINITY, 1);
    binding.mul = patch_reader_number(reader, value, "mul", -INFINITY, INFINITY, 1);
    binding.add = patch_reader_number(reader, value, "add", -INFINITY, INFINITY, 0);
    const char *path =
        json_string_value(json_is_object(value) ? json_object_get(value, "path") : value);
    if (!path) {
        patch_reader_fail(reader, "expected a key path, or {path, pow, mul, add}");
    }
    binding.input = patch_read_target(reader, path);
    graph_input *input = &reader->graph->inputs.items[binding.input];
    if (input->node != NONE) {
        patch_reader_fail(reader,
                          "'%s' is a generator; a note can set only a number, such as '%s.add'",
                          path, path);
    }
    if (binding.input == BPM_INPUT && source < NOTE_BEND) {
        patch_reader_fail(reader, "every voice shares 'bpm', so only a controller can set it");
    }
    input->gated |= source == NOTE_GATE;
    if (reader->graph->bindings.count == MAX_BINDINGS) {
        patch_reader_fail(reader, "a patch has at most %d mappings", MAX_BINDINGS);
    }
    patch_reader_need(reader, ARRAY_PUSH(reader->graph->bindings, binding));
}

static bool follows_gate(const patch_graph *graph, int index)
{
    const graph_input *input = &graph->inputs.items[index];
    if (input->node == NONE) {
        return input->gated;
    }
    const graph_node *node = &graph->nodes.items[input->node];
    bool follows = false;
    for (int i = NODE_MUL; i < NODE_OWN + ugen_input_count(node->type); i++) {
        follows |= follows_gate(graph, node->first_input + i);
    }
    for (int i = 0; i < node->item_count; i++) {
        follows |= follows_gate(graph, node->first_item + i);
    }
    return follows;
}

/** How much of a signal an envelope can silence. */
typedef enum { SHAPED_NOT, SHAPED_PARTLY, SHAPED_WHOLLY } shaping;

static shaping trace_loudness(patch_graph *graph, int node_index);

static shaping trace_input(patch_graph *graph, int index)
{
    const int node = graph->inputs.items[index].node;
    return node == NONE ? SHAPED_NOT : trace_loudness(graph, node);
}

static shaping trace_sources(patch_graph *graph, const graph_node *node)
{
    int shaped = 0;
    for (int i = 0; i < node->item_count; i++) {
        shaped += (int)trace_input(graph, node->first_item + i);
    }
    return shaped == 0                                  ? SHAPED_NOT
           : shaped == SHAPED_WHOLLY * node->item_count ? SHAPED_WHOLLY
                                                        : SHAPED_PARTLY;
}

/** Follows `mul` and sources down from the output, and marks the envelopes that it meets. */
static shaping trace_loudness(patch_graph *graph, int node_index)
{
    graph_node *node = &graph->nodes.items[node_index];
    const ugen *type = node->type;
    const int first = node->first_input + NODE_OWN;
    const input_kind kind = type->inputs[0].kind;
    shaping own = kind == INPUT_SOURCES  ? trace_sources(graph, node)
                  : kind == INPUT_SOURCE ? trace_input(graph, first)
                                         : SHAPED_NOT;
    if (own == SHAPED_NOT && (kind == INPUT_GATE || type->traits & UGEN_SMOOTHS) &&
        follows_gate(graph, first)) {
        node->holds_voice = kind == INPUT_GATE;
        own = node->holds_voice ? SHAPED_WHOLLY : SHAPED_PARTLY;
    }
    graph->manner.rings |= own != SHAPED_NOT && type->traits & UGEN_RINGS;
    const shaping scaled = trace_input(graph, node->first_input + NODE_MUL);
    const shaping product = own > scaled ? own : scaled;
    const graph_input *add = &graph->inputs.items[node->first_input + NODE_ADD];
    const shaping added = trace_input(graph, node->first_input + NODE_ADD);
    return (add->node == NONE && add->value == 0) || added == product ? product : SHAPED_PARTLY;
}

void patch_read_note(patch_reader *reader, patch_place place)
{
    json_t *note = patch_place_value(&place);
    if (!json_is_object(note)) {
        patch_reader_fail(reader, "expected {...}, as in {freq: \"carrier.freq\"}");
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(note, name, value)
    {
        const size_t mark = patch_reader_enter(reader, name);
        const int source = find_source(reader, name);
        if (!json_is_null(value)) {
            patch_reader_each(reader, patch_place_in(note, name), read_binding, source, 0);
        }
        patch_reader_leave(reader, mark);
    }
    patch_graph *graph = reader->graph;
    const shaping shaped = trace_loudness(graph, 0);
    graph->polyphonic = true;
    graph->manner.enveloped = shaped != SHAPED_NOT;
    graph->manner.can_sleep = shaped == SHAPED_WHOLLY && graph->changes.count == 0;
}
