#include "node.h"

#include <smuck/smuckish.h>

enum { NOTE_BYTES = 144, BRANCH_BYTES = 320 };

const char *node_kind_name(node_kind kind)
{
    static const char *const names[NODE_KIND_COUNT] = {"score", "part", "measure", "note"};
    return names[kind];
}

tree_node node_parse(node_kind kind, const char *text, const smuck_warnings *warnings,
                     smuck_error *error)
{
    tree_node node = {kind};
    smuck_check(error, SMUCK_ERROR_MEMORY);
    switch (kind) {
    case NODE_SCORE:
        node.score = text ? smuck_score_parse(text, "<text>", warnings, error) : smuck_score_new();
        break;
    case NODE_PART:
        node.part = text ? smuck_part_from_smuckish(text, error) : smuck_part_new();
        break;
    case NODE_MEASURE:
        node.measure = text ? smuck_measure_from_smuckish(text, error) : smuck_measure_new();
        break;
    default:
        node.note = smuck_note_from_smuckish(text ? text : "c4", error);
    }
    return node;
}

tree_node node_copy(tree_node node)
{
    switch (node.kind) {
    case NODE_SCORE:
        return (tree_node){node.kind, .score = smuck_score_copy(node.score)};
    case NODE_PART:
        return (tree_node){node.kind, .part = smuck_part_copy(node.part)};
    case NODE_MEASURE:
        return (tree_node){node.kind, .measure = smuck_measure_copy(node.measure)};
    default:
        return (tree_node){node.kind, .note = smuck_note_copy(node.note)};
    }
}

void node_free(tree_node node)
{
    switch (node.kind) {
    case NODE_SCORE:
        smuck_score_free(node.score);
        break;
    case NODE_PART:
        smuck_part_free(node.part);
        break;
    case NODE_MEASURE:
        smuck_measure_free(node.measure);
        break;
    default:
        smuck_note_free(node.note);
    }
}

smuck_tether *node_tether(tree_node node)
{
    return node.kind == NODE_PART      ? smuck_part_tether(node.part)
           : node.kind == NODE_MEASURE ? smuck_measure_tether(node.measure)
           : node.kind == NODE_NOTE    ? smuck_note_tether(node.note)
                                       : NULL;
}

tree_node node_parent(tree_node node)
{
    switch (node.kind) {
    case NODE_PART:
        return (tree_node){NODE_SCORE, .score = smuck_part_score(node.part)};
    case NODE_MEASURE:
        return (tree_node){NODE_PART, .part = smuck_measure_part(node.measure)};
    case NODE_NOTE:
        return (tree_node){NODE_MEASURE, .measure = smuck_note_measure(node.note)};
    default:
        return (tree_node){0};
    }
}

size_t node_count(tree_node node)
{
    return node.kind == NODE_SCORE     ? smuck_score_part_count(node.score)
           : node.kind == NODE_PART    ? smuck_part_measure_count(node.part)
           : node.kind == NODE_MEASURE ? smuck_measure_note_count(node.measure)
                                       : 0;
}

tree_node node_child(tree_node node, size_t index)
{
    switch (node.kind) {
    case NODE_SCORE:
        return (tree_node){NODE_PART, .part = smuck_score_part(node.score, index)};
    case NODE_PART:
        return (tree_node){NODE_MEASURE, .measure = smuck_part_measure(node.part, index)};
    case NODE_MEASURE:
        return (tree_node){NODE_NOTE, .note = smuck_measure_note(node.measure, index)};
    default:
        return (tree_node){0};
    }
}

size_t node_index(tree_node node)
{
    const tree_node parent = node_parent(node);
    size_t index = 0;
    if (node.kind == NODE_MEASURE) {
        index = smuck_part_measure_at(parent.part, smuck_measure_onset(node.measure));
        index = smuck_part_measure(parent.part, index) == node.measure ? index : 0;
    }
    while (node_child(parent, index).address != node.address) {
        index++;
    }
    return index;
}

size_t node_bytes(tree_node node)
{
    if (node.kind == NODE_NOTE) {
        return NOTE_BYTES;
    }
    const size_t count = node_count(node);
    if (node.kind == NODE_MEASURE) {
        return BRANCH_BYTES + count * NOTE_BYTES +
               smuck_measure_event_count(node.measure) * sizeof(smuck_event);
    }
    size_t size = BRANCH_BYTES;
    for (size_t i = 0; i < count; i++) {
        size += node_bytes(node_child(node, i));
    }
    return size;
}

tree_node node_slice(tree_node node, smuck_beat from, smuck_beat to)
{
    switch (node.kind) {
    case NODE_SCORE:
        return (tree_node){node.kind, .score = smuck_score_slice(node.score, from, to)};
    case NODE_PART:
        return (tree_node){node.kind, .part = smuck_part_slice(node.part, from, to)};
    default:
        return (tree_node){node.kind, .measure = smuck_measure_slice(node.measure, from, to)};
    }
}

smuck_status node_insert(tree_node node, size_t index, tree_node child)
{
    return node.kind == NODE_SCORE  ? smuck_score_insert(node.score, index, child.part)
           : node.kind == NODE_PART ? smuck_part_insert(node.part, index, child.measure)
                                    : smuck_measure_insert(node.measure, index, child.note);
}

smuck_status node_replace(tree_node node, size_t index, tree_node child)
{
    return node.kind == NODE_SCORE  ? smuck_score_replace(node.score, index, child.part)
           : node.kind == NODE_PART ? smuck_part_replace(node.part, index, child.measure)
                                    : smuck_measure_replace(node.measure, index, child.note);
}

smuck_status node_erase(tree_node node, size_t index, size_t count)
{
    return node.kind == NODE_SCORE  ? smuck_score_erase(node.score, index, count)
           : node.kind == NODE_PART ? smuck_part_erase(node.part, index, count)
                                    : smuck_measure_erase(node.measure, index, count);
}

smuck_status node_duplicate(tree_node node, size_t index, size_t count)
{
    return node.kind == NODE_SCORE  ? smuck_score_duplicate(node.score, index, count)
           : node.kind == NODE_PART ? smuck_part_duplicate(node.part, index, count)
                                    : smuck_measure_duplicate(node.measure, index, count);
}

void node_silence(tree_node node)
{
    if (node.kind == NODE_NOTE) {
        smuck_note_set_rest(node.note, true);
    }
    for (size_t i = 0; i < node_count(node); i++) {
        node_silence(node_child(node, i));
    }
}
