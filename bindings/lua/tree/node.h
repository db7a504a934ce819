/** The four levels of a tree as one type, so that each edit is bound once. */
#ifndef SMUCK_NODE_H
#define SMUCK_NODE_H

#include <smuck/score.h>

typedef enum { NODE_SCORE, NODE_PART, NODE_MEASURE, NODE_NOTE, NODE_KIND_COUNT } node_kind;

/** A node of any level, or with a null address none. */
typedef struct {
    node_kind kind;
    union {
        void *address;
        smuck_score *score;
        smuck_part *part;
        smuck_measure *measure;
        smuck_note *note;
    };
} tree_node;

/** "score", "part", "measure" or "note". */
const char *node_kind_name(node_kind kind);

tree_node node_copy(tree_node node);
void node_free(tree_node node);

tree_node node_parent(tree_node node);
size_t node_count(tree_node node);
tree_node node_child(tree_node node, size_t index);

/** Its index in its parent, which it must have. */
size_t node_index(tree_node node);

/** Roughly the bytes that it takes, with all that is in it. */
size_t node_bytes(tree_node node);

#endif
