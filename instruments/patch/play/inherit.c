/*
 * A document is edited in place, so what has not changed is the very same JSON as before. Such a
 * generator keeps its state, and so does a new one with the id and the type of an old one.
 */
#include "program.h"

static const graph_node *find_old_node(const graph_node *node, const patch_graph *old_graph)
{
    ARRAY_EACH (old, old_graph->nodes) {
        const bool has_same_id = node->id && old->id && strcmp(node->id, old->id) == 0;
        if ((node->definition == old->definition || has_same_id) && node->type == old->type &&
            node->is_drawn == old->is_drawn && node->recording == old->recording &&
            node->compiled_rate == old->compiled_rate && node->cell_size == old->cell_size) {
            return old;
        }
    }
    return NULL;
}

static bool is_edited(const patch_history *history, const patch_place *place)
{
    bool edited = false;
    for (size_t i = 0; i < history->edit_count; i++) {
        edited |= patch_places_match(&history->edits[i], place);
    }
    return edited;
}

/** An input that has not been touched keeps what notes and the scheduler have made of it. */
static void inherit_input(patch_program *program, const patch_graph *graph, int index,
                          const patch_history *history, int old_index)
{
    const graph_input *input = &graph->inputs.items[index];
    const graph_input *old_inputs = history->graph->inputs.items;
    const graph_input *old = &old_inputs[old_index];
    if (input->place.holder &&
        (!patch_places_match(&input->place, &old->place) || is_edited(history, &input->place))) {
        return;
    }
    program->roles[index].continues = old_index;
    int link = input->next_choice;
    int old_link = old->next_choice;
    for (; link != NONE && old_link != NONE; old_link = old_inputs[old_link].next_choice) {
        program->roles[link].continues = old_link;
        link = graph->inputs.items[link].next_choice;
    }
    if (input->selector != NONE && link == old_link) {
        program->roles[input->selector].continues = old->selector;
    }
}

/** A sounding note is given again to a new input or mapping, but not over a number just set. */
static void settle_bindings(patch_program *program, const patch_graph *graph,
                            const patch_history *history)
{
    ARRAY_EACH (binding, program->bindings) {
        binding->is_settled = is_edited(history, &graph->inputs.items[binding->input].place);
        ARRAY_EACH (old, history->graph->bindings) {
            binding->is_settled |= old->input == program->roles[binding->input].continues &&
                                   old->source == binding->source && old->power == binding->power &&
                                   old->mul == binding->mul && old->add == binding->add;
        }
    }
}

void patch_inherit(patch_program *program, const patch_graph *graph, const patch_history *history)
{
    inherit_input(program, graph, BPM_INPUT, history, BPM_INPUT);
    program->has_new_score = is_edited(history, &graph->score);
    bool taken[MAX_NODES] = {0};
    ARRAY_EACH (node, graph->nodes) {
        const graph_node *old = find_old_node(node, history->graph);
        if (!old) {
            continue;
        }
        const ptrdiff_t old_index = old - history->graph->nodes.items;
        if (!taken[old_index]) {
            program->operations.items[node->operation].continues = old->operation;
        }
        taken[old_index] = true;
        for (int input = 0; input < NODE_OWN + ugen_input_count(node->type); input++) {
            inherit_input(program, graph, node->first_input + input, history,
                          old->first_input + input);
        }
        for (int item = 0; item < node->item_count && item < old->item_count; item++) {
            inherit_input(program, graph, node->first_item + item, history, old->first_item + item);
        }
    }
    settle_bindings(program, graph, history);
}
