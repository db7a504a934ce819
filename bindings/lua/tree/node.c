#include "node.h"

enum { NOTE_BYTES = 144, BRANCH_BYTES = 320 };

const char *node_kind_name(node_kind kind)
{
    static const char *const names[NODE_KIND_COUNT] = {"score", "part", "measure", "note"};
    return names[kind];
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
