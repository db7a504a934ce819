/* A barline has two sides, and files put a sign on either: each goes where its meaning is. */
#include "reader.h"

#include <score/notation_names.h>

#include <limits.h>
#include <math.h>

typedef struct {
    opening_barline *opening;
    closing_barline *closing; /**< Null at the start of the piece. */
} barline_sides;

static barline_sides sides_of(reader *in, const xml_element *element)
{
    part_reader *part = in->part;
    const size_t count = part->measures.count;
    /* With no location it is the right one, unless it is plainly the first thing in the measure. */
    const bool is_left = xml_says(element, "location", "left");
    const bool is_first = in->measure->notes.count == 0 && in->cursor.exact.numerator == 0;
    const bool opens_here = is_left || is_first || xml_says(element, "location", "middle");
    closing_barline *previous =
        count > 1 ? &part->measures.items[count - 2].measure->closing : NULL;
    return (barline_sides){opens_here ? &in->measure->opening : &part->next_opening,
                           is_left && is_first ? previous : &in->measure->closing};
}

static void read_repeat(reader *in, const xml_element *element, barline_sides sides)
{
    if (xml_says(element, "direction", "forward")) {
        sides.opening->repeat = true;
        in->part->last_ending = 0;
    } else if (sides.closing) {
        /* A count too large for an int is still far past the limit on unfolding. */
        const double times = reader_number(in, xml_get(element, "times"), 0, HUGE_VAL, 0);
        sides.closing->repeat = true;
        sides.closing->times = (int)fmin(times, INT_MAX);
        sides.closing->after_jump = xml_says(element, "after-jump", "yes");
    }
}

static void read_ending(reader *in, const xml_element *element, barline_sides sides)
{
    const int close = notation_name_index(ending_close_names, xml_get(element, "type"));
    if (close > 0 && sides.closing) {
        sides.closing->ending = (ending_close)close;
    } else if (xml_says(element, "type", "start")) {
        pass_set passes = reader_passes(xml_get(element, "number"));
        passes = passes ? passes : reader_passes(element->text);
        if (!passes) {
            reader_warn(in, REPAIR_ENDING_NUMBER, NULL);
            passes = pass_after(in->part->last_ending);
        }
        in->measure->opening.ending = in->part->last_ending = passes;
    }
}

static void read_landmark(reader *in, const xml_element *element, const char *name, mark_kind kind)
{
    if (xml_child(element, name) || xml_get(element, name)[0]) {
        reader_mark(in, kind, (score_mark){.onset = in->cursor.exact, .staff = -1},
                    xml_get(element, name));
    }
}

void read_barline(reader *in, const xml_element *element)
{
    const barline_sides sides = sides_of(in, element);
    const bool is_inner = xml_says(element, "location", "middle");
    const int style = notation_name_index(bar_style_names, xml_text(element, "bar-style"));
    if (style > 0 && xml_says(element, "location", "left")) {
        in->measure->opening.style = (bar_style)style;
    } else if (style > 0 && !is_inner) {
        in->measure->closing.style = (bar_style)style;
    }
    XML_EACH (child, element) {
        if (xml_is(child, "repeat")) {
            if (is_inner) {
                reader_warn(in, REPAIR_INNER_REPEAT, NULL);
            }
            read_repeat(in, child, sides);
        } else if (xml_is(child, "ending")) {
            read_ending(in, child, sides);
        } else if (xml_is(child, "fermata") && sides.closing) {
            sides.closing->fermata = true;
        }
    }
    read_landmark(in, element, "segno", MARK_SEGNO);
    read_landmark(in, element, "coda", MARK_CODA);
}
