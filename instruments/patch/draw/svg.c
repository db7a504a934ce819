/* A patch is a tree, so its layout is simple: each generator stands left of the one it feeds. */
#include "diagram.h"

#include <patch/draw.h>

/* Sizes in pixels. The text is in a font of fixed width. */
enum {
    MARGIN = 20,
    HEADING = 30,
    ROW = 18,
    TITLE = 24,
    PADDING = 8,
    GAP = 14,
    WIRE = 48,
    LETTER = 8
};

enum { MAX_LETTERS = 48 };

typedef struct {
    GArray *rows;
    char title[96];
    int column; /**< From the right. */
    int height;
    int reach; /**< The height of it and all that feeds it. */
    int sources_reach;
} box;

typedef struct {
    const patch_graph *graph;
    box *boxes;
    int widths[2 * MAX_DEPTH + 1]; /**< A scheduled value may hang from the deepest input. */
    GString *svg;
} picture;

/* From the palette of Okabe and Ito, which stays distinct to the colour-blind. */
static const char *const row_colours[] = {[ROW_GIVEN] = "#222222",
                                          [ROW_DEFAULT] = "#767676",
                                          [ROW_NOTE] = "#0072b2",
                                          [ROW_SCORE] = "#c04f00"};

static const char *const rate_names[] = {[RATE_AUDIO] = "",
                                         [RATE_CONTROL] = " (control)",
                                         [RATE_CONSTANT] = " (constant)",
                                         [RATE_DEMAND] = " (drawn)"};

static int text_width(const char *text)
{
    return (int)MIN(g_utf8_strlen(text, -1), MAX_LETTERS) * LETTER + 2 * PADDING;
}

/** Whatever a user wrote stays text. */
static void put_text(GString *svg, int x, int y, const char *colour, const char *weight,
                     const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_string_append_printf(svg, "<text x=\"%d\" y=\"%d\" fill=\"%s\" font-weight=\"%s\">", x, y,
                           colour, weight);
    const char *next = valid;
    for (int count = 0; *next && count < MAX_LETTERS; count++, next = g_utf8_next_char(next)) {
        const gunichar letter = g_utf8_get_char(next);
        if (letter == '<' || letter == '>' || letter == '&') {
            g_string_append_printf(svg, "&#%u;", letter);
        } else {
            g_string_append_unichar(svg, g_unichar_isprint(letter) ? letter : ' ');
        }
    }
    g_string_append(svg, "</text>\n");
}

static void measure(picture *self, int index, int column)
{
    const graph_node *node = &self->graph->nodes.items[index];
    box *own = &self->boxes[index];
    *own = (box){patch_diagram_rows(self->graph, node), .column = column, .sources_reach = -GAP};
    g_snprintf(own->title, sizeof own->title, "%s%s%s%s", node->id ? node->id : "",
               node->id ? ": " : "", node->type->name, rate_names[node->rate]);
    self->widths[column] = MAX(self->widths[column], text_width(own->title));
    for (guint i = 0; i < own->rows->len; i++) {
        const diagram_row *row = &g_array_index(own->rows, diagram_row, i);
        self->widths[column] = MAX(self->widths[column], text_width(row->text));
        if (row->source != NONE) {
            measure(self, row->source, column + 1);
            own->sources_reach += GAP + self->boxes[row->source].reach;
        }
    }
    own->height = TITLE + (int)own->rows->len * ROW + (own->rows->len > 0 ? PADDING : 0);
    own->reach = MAX(own->height, own->sources_reach);
}

static void put_wire(GString *svg, int from_y, int to_x, int to_y, diagram_row_kind kind)
{
    g_string_append_printf(svg,
                           "<path d=\"M%d %dC%d %d %d %d %d %d\" fill=\"none\" stroke=\"%s\"%s/>\n"
                           "<circle cx=\"%d\" cy=\"%d\" r=\"3\" fill=\"%s\"/>\n",
                           to_x - WIRE, from_y, to_x - WIRE / 2, from_y, to_x - WIRE / 2, to_y,
                           to_x, to_y, row_colours[kind],
                           kind == ROW_SCORE ? " stroke-dasharray=\"4 3\"" : "", to_x, to_y,
                           row_colours[kind]);
}

/** Draws a generator and all that feeds it, below `top`. Gives the height of its outlet. */
static int put_box(const picture *self, int index, int right, int top)
{
    const box *own = &self->boxes[index];
    const int width = self->widths[own->column];
    const int x = right - width;
    const int y = top + (own->reach - own->height) / 2;
    g_string_append_printf(
        self->svg,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#e4edf4\"/>\n"
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#555555\"/>\n",
        x, y, width, TITLE, x, y, width, own->height);
    put_text(self->svg, x + PADDING, y + TITLE - PADDING, row_colours[ROW_GIVEN], "bold",
             own->title);
    top += (own->reach - own->sources_reach) / 2;
    for (guint i = 0; i < own->rows->len; i++) {
        const diagram_row *row = &g_array_index(own->rows, diagram_row, i);
        const int baseline = y + TITLE + ((int)i + 1) * ROW - 2;
        put_text(self->svg, x + PADDING, baseline, row_colours[row->kind], "normal", row->text);
        if (row->source != NONE) {
            put_wire(self->svg, put_box(self, row->source, x - WIRE, top), x, baseline - 4,
                     row->kind);
            top += self->boxes[row->source].reach + GAP;
        }
    }
    return y + TITLE / 2;
}

static void put_picture(picture *self, const char *heading)
{
    const char *outlet = self->graph->nodes.items[0].channels == 2 ? "stereo" : "mono";
    measure(self, 0, 0);
    int right = MARGIN - WIRE;
    for (size_t i = 0; i < COUNT_OF(self->widths) && self->widths[i] > 0; i++) {
        right += self->widths[i] + WIRE;
    }
    const int width = MAX(right + WIRE + text_width(outlet), text_width(heading)) + MARGIN;
    const int height = 2 * MARGIN + HEADING + self->boxes[0].reach;
    g_string_append_printf(self->svg,
                           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                           "viewBox=\"0 0 %d %d\" font-family=\"monospace\" font-size=\"13\">\n"
                           "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                           width, height, width, height);
    put_text(self->svg, MARGIN, MARGIN + PADDING, row_colours[ROW_GIVEN], "bold", heading);
    const int y = put_box(self, 0, right, MARGIN + HEADING);
    put_wire(self->svg, y, right + WIRE, y, ROW_GIVEN);
    put_text(self->svg, right + WIRE + PADDING, y + 4, row_colours[ROW_GIVEN], "normal", outlet);
    g_string_append(self->svg, "</svg>\n");
}

/** Null if memory ran out. */
static char *draw(const patch_graph *graph, const patch_document *document)
{
    const char *name = json_string_value(json_object_get(document->root, "name"));
    g_autofree char *file = g_path_get_basename(document->name);
    g_autofree box *boxes = g_new0(box, graph->nodes.count);
    g_autoptr(GString) svg = g_string_new("");
    put_picture(&(picture){graph, boxes, .svg = svg}, name ? name : file);
    for (size_t i = 0; i < graph->nodes.count; i++) {
        g_clear_pointer(&boxes[i].rows, g_array_unref);
    }
    return strdup(svg->str);
}

char *patch_draw(const char *spec, const char *encoding, const smuck_warnings *warnings,
                 smuck_error *error)
{
    smuck_error own;
    error = error ? error : &own;
    patch_document document;
    patch_graph graph = {0};
    char *text = NULL;
    if (!patch_document_open(&document, spec, encoding, true, warnings, error) &&
        !patch_graph_read(&graph, &document, error)) {
        text = draw(&graph, &document);
        smuck_check(error, text ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    patch_graph_free(&graph);
    patch_document_close(&document);
    return text;
}

char *smuck_patch_draw(const char *spec, const smuck_warnings *warnings, smuck_error *error)
{
    return patch_draw(spec, NULL, warnings, error);
}
