#include "plot.h"

#include "report.h"

#include <support/decimal.h>
#include <support/output_file.h>

#include <glib.h>

#include <math.h>

/* Sizes in pixels. */
enum {
    LEFT = 72,
    RIGHT = 24,
    TOP = 30,
    BOTTOM = 44,
    WIDTH = 800,
    HEIGHT = 130,
    GAP = 38,
};

/** The values that fall in one half of a pixel's width, which is all that can be seen of them. */
typedef struct {
    bool is_used;
    double time; /**< Of the first. */
    double first, least, most, last;
} column;

enum { COLUMNS = 2 * WIDTH + 1 };

struct plot {
    size_t count;
    double seconds;
    column columns[][COLUMNS];
};

/** One function's part of the picture. */
typedef struct {
    GString *svg;
    double seconds;
    double top;
    double least, most;
} panel;

plot *plot_new(size_t count, double seconds)
{
    plot *self = calloc(1, sizeof *self + count * sizeof *self->columns);
    if (self) {
        self->count = count;
        self->seconds = seconds > 1e-9 ? seconds : 1;
    }
    return self;
}

void plot_add(plot *self, size_t function, double time, double value)
{
    const double share = fmin(time / self->seconds, 1);
    column *at = &self->columns[function][lround(share * (COLUMNS - 1))];
    value = fmin(fmax(value, -1e300), 1e300); /* So that differences are finite. */
    if (!at->is_used) {
        *at = (column){true, time, value, value, value};
    }
    at->least = fmin(at->least, value);
    at->most = fmax(at->most, value);
    at->last = value;
}

/** The step of 1, 2 or 5 times a power of ten that divides `range` into at most `most` parts. */
static double round_step(double range, int most)
{
    const double rough = range / most;
    const double power = pow(10, floor(log10(rough)));
    const double digit = rough / power - 1e-9;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static decimal label_of(double value)
{
    decimal label;
    g_ascii_formatd(label.text, sizeof label.text, "%.6g", value + 0.0);
    return label;
}

static decimal x_of(const panel *at, double time)
{
    return decimal_rounded(LEFT + time / at->seconds * WIDTH, 1);
}

static decimal y_of(const panel *at, double value)
{
    return decimal_rounded(at->top + (at->most - value) / (at->most - at->least) * HEIGHT, 1);
}

/** Rounds the panel's range outwards to the lines that it draws. */
static void draw_grid(panel *at, bool with_times)
{
    const double step = round_step(at->most - at->least, 4);
    const int64_t lowest = llround(floor(at->least / step + 1e-9));
    const int64_t highest = llround(ceil(at->most / step - 1e-9));
    at->least = (double)lowest * step;
    at->most = (double)highest * step;
    for (int64_t i = lowest; i <= highest; i++) {
        const decimal y = y_of(at, (double)i * step);
        g_string_append_printf(at->svg,
                               "<path d=\"M%d %sh%d\" stroke=\"%s\"/>"
                               "<text x=\"%d\" y=\"%s\" dy=\"4\" text-anchor=\"end\">%s</text>\n",
                               LEFT, y.text, WIDTH, i == 0 ? "#888" : "#e4e4e4", LEFT - 8, y.text,
                               label_of((double)i * step).text);
    }
    const double period = round_step(at->seconds, 10);
    const decimal bottom = y_of(at, at->least);
    for (int i = 0; i * period <= at->seconds * (1 + 1e-9); i++) {
        const decimal x = x_of(at, i * period);
        g_string_append_printf(at->svg, "<path d=\"M%s %sv-%d\" stroke=\"#e4e4e4\"/>\n", x.text,
                               bottom.text, HEIGHT);
        if (with_times) {
            g_string_append_printf(
                at->svg, "<text x=\"%s\" y=\"%s\" dy=\"18\" text-anchor=\"middle\">%s</text>\n",
                x.text, bottom.text, label_of(i * period).text);
        }
    }
}

static void draw_line(const panel *at, const column *columns)
{
    g_string_append(at->svg, "<polyline fill=\"none\" stroke=\"#0072b2\" stroke-width=\"1.5\" "
                             "stroke-linejoin=\"round\" points=\"");
    for (const column *each = columns; each < columns + COLUMNS; each++) {
        const bool rises = each->first <= each->last;
        const double values[] = {each->first, rises ? each->least : each->most,
                                 rises ? each->most : each->least, each->last};
        for (size_t i = 0; each->is_used && i < G_N_ELEMENTS(values); i++) {
            if (i == 0 || values[i] != values[i - 1]) {
                g_string_append_printf(at->svg, "%s,%s ", x_of(at, each->time).text,
                                       y_of(at, values[i]).text);
            }
        }
    }
    g_string_append(at->svg, "\"/>\n");
}

static void draw_panel(const plot *self, size_t index, const char *name, GString *svg)
{
    panel at = {svg, self->seconds, TOP + (double)index * (HEIGHT + GAP)};
    for (size_t i = 0; i < COLUMNS; i++) {
        at.least = fmin(at.least, self->columns[index][i].least);
        at.most = fmax(at.most, self->columns[index][i].most);
    }
    at.most = at.most - at.least > 1e-9 ? at.most : 1;
    draw_grid(&at, index + 1 == self->count);
    draw_line(&at, self->columns[index]);
    char line[100];
    g_autofree char *text = g_markup_escape_text(printable(name, line, sizeof line), -1);
    g_string_append_printf(svg, "<text x=\"%d\" y=\"%s\" font-weight=\"bold\">%s</text>\n", LEFT,
                           decimal_rounded(at.top - 9, 1).text, text);
}

smuck_status plot_write(const plot *self, const char *const *names, const char *path,
                        smuck_error *error)
{
    const int width = LEFT + WIDTH + RIGHT;
    const size_t height = TOP + self->count * (HEIGHT + GAP) - GAP + BOTTOM;
    g_autoptr(GString) svg = g_string_new(NULL);
    g_string_append_printf(svg,
                           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%zu\" "
                           "viewBox=\"0 0 %d %zu\" font-family=\"sans-serif\" font-size=\"12\">\n"
                           "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
                           width, height, width, height);
    for (size_t i = 0; i < self->count; i++) {
        draw_panel(self, i, names[i], svg);
    }
    g_string_append_printf(
        svg, "<text x=\"%d\" y=\"%zu\" text-anchor=\"middle\">seconds</text>\n</svg>\n",
        LEFT + WIDTH / 2, height - 8);
    return output_file_save(path, svg->str, svg->len, error);
}
