#include "diagram.h"

#include "patch/ugens/recording.h"

#include <support/decimal.h>

enum { MAX_LISTED = 8 };

SMUCK_PRINTF(4, 5)
static void add_row(GArray *rows, diagram_row_kind kind, int source, const char *format, ...)
{
    diagram_row row = {.kind = kind, .source = source};
    va_list values;
    va_start(values, format);
    g_vsnprintf(row.text, sizeof row.text, format, values);
    va_end(values);
    g_array_append_val(rows, row);
}

static decimal brief(double value)
{
    decimal text;
    g_ascii_formatd(text.text, sizeof text.text, "%.5g", value);
    return text;
}

/** Rows for what sets an input while the patch sounds. */
static void add_setters(GArray *rows, const patch_graph *graph, int index, const char *name)
{
    ARRAY_EACH (binding, graph->bindings) {
        if (binding->input == index && binding->source >= NOTE_CONTROLLER) {
            add_row(rows, ROW_NOTE, NONE, "%s ← cc%d", name, binding->source - NOTE_CONTROLLER);
        } else if (binding->input == index) {
            add_row(rows, ROW_NOTE, NONE, "%s ← note %s", name, note_source_names[binding->source]);
        }
    }
    bool has_plain_row = false;
    ARRAY_EACH (change, graph->changes) {
        const int source = change->choice > 0 && change->drawn == NONE
                               ? graph->inputs.items[change->input].node
                               : change->drawn;
        if (change->target == index && (source != NONE || !has_plain_row)) {
            add_row(rows, ROW_SCORE, source, "%s ← score", name);
            has_plain_row |= source == NONE;
        }
    }
}

static void add_input(GArray *rows, const patch_graph *graph, int index, const char *name,
                      bool shows_default)
{
    const graph_input *input = &graph->inputs.items[index];
    const bool is_given = patch_place_value(&input->place);
    if (input->node != NONE) {
        add_row(rows, ROW_GIVEN, input->node, "%s", name);
    } else if (is_given) {
        add_row(rows, ROW_GIVEN, NONE, "%s %s", name, brief(input->value).text);
    }
    const guint before = rows->len;
    add_setters(rows, graph, index, name);
    if (!is_given && shows_default && rows->len == before) {
        add_row(rows, ROW_DEFAULT, NONE, "%s %s", name, brief(input->value).text);
    }
}

static void add_numbers(GArray *rows, const patch_graph *graph, int first, int count,
                        const char *name)
{
    g_autoptr(GString) text = g_string_new(name);
    for (int i = 0; i < count && i < MAX_LISTED; i++) {
        g_string_append_printf(text, " %s", brief(graph->inputs.items[first + i].value).text);
    }
    add_row(rows, ROW_GIVEN, NONE, "%s%s", text->str, count > MAX_LISTED ? " ..." : "");
    for (int i = 0; i < count; i++) {
        g_string_printf(text, "%s.%d", name, i);
        add_setters(rows, graph, first + i, text->str);
    }
}

static void add_envelope(GArray *rows, const patch_graph *graph, const graph_node *node)
{
    const envelope_plan *plan = &graph->envelopes.items[node->envelope];
    if (!plan->shape) {
        add_numbers(rows, graph, node->first_item, plan->stage_count + 1, "levels");
        add_numbers(rows, graph, node->first_item + plan->stage_count + 1, plan->stage_count,
                    "times");
        return;
    }
    add_row(rows, ROW_GIVEN, NONE, "envelope %s", plan->shape->name);
    for (int i = 0; i < node->item_count; i++) {
        add_input(rows, graph, node->first_item + i, plan->shape->numbers[i].name, true);
    }
}

static void add_sources(GArray *rows, const patch_graph *graph, const graph_node *node)
{
    for (int i = 0; i < node->item_count; i++) {
        char name[32];
        g_snprintf(name, sizeof name, "sources.%d", i);
        add_input(rows, graph, node->first_item + i, name, true);
    }
}

GArray *patch_diagram_rows(const patch_graph *graph, const graph_node *node)
{
    GArray *rows = g_array_new(false, false, sizeof(diagram_row));
    for (int i = 0; i < ugen_input_count(node->type); i++) {
        const ugen_input *input = &node->type->inputs[i];
        if (input->kind == INPUT_SOURCES) {
            add_sources(rows, graph, node);
        } else if (input->kind == INPUT_VALUES) {
            add_numbers(rows, graph, node->first_item, node->item_count, input->name);
        } else if (input->kind == INPUT_ENVELOPE) {
            add_envelope(rows, graph, node);
        } else if (input->kind == INPUT_BUFFER) {
            g_autofree char *name = g_filename_display_basename(node->recording->path);
            add_row(rows, ROW_GIVEN, NONE, "buffer %s", name);
        } else {
            add_input(rows, graph, node->first_input + NODE_OWN + i, input->name, true);
        }
    }
    add_input(rows, graph, node->first_input + NODE_MUL, "mul", false);
    add_input(rows, graph, node->first_input + NODE_ADD, "add", false);
    return rows;
}
