/** A patch as boxes of text: a box for each generator, and a row for each of its inputs. */
#ifndef SMUCK_PATCH_DIAGRAM_H
#define SMUCK_PATCH_DIAGRAM_H

#include "patch/read/graph.h"

#include <glib.h>

typedef enum {
    ROW_GIVEN,
    ROW_DEFAULT,
    ROW_NOTE,  /**< A note or a controller sets it. */
    ROW_SCORE, /**< The scheduler sets it. */
} diagram_row_kind;

typedef struct {
    char text[96];
    diagram_row_kind kind;
    int source; /**< The generator that is wired to it, or NONE. */
} diagram_row;

/** A generator's rows, as an array of diagram_row to g_array_unref(). */
GArray *patch_diagram_rows(const patch_graph *graph, const graph_node *node);

#endif
