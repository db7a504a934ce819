/* Chord symbols and figured bass. */
#include "reader.h"

#include <glib.h>

#include <limits.h>

/** A root or a bass at concert pitch, in fifths above C. INT_MIN if there is none. */
static int fifths_of(reader *in, const xml_element *element, int staff)
{
    static const char line_of_fifths[] = "FCGDAEB";
    int fifths = INT_MIN;
    int sharps = 0;
    XML_EACH (child, element) {
        const char *letter = child->text[0] ? strchr(line_of_fifths, child->text[0]) : NULL;
        if (g_str_has_suffix(child->name, "-step") && letter) {
            fifths = (int)(letter - line_of_fifths) - 1;
        } else if (g_str_has_suffix(child->name, "-alter")) {
            sharps = reader_integer(in, child->text, -3, 3, 0);
        }
    }
    const interval by = in->part->transpositions[staff < 0 ? 0 : staff];
    return fifths == INT_MIN ? fifths : fifths + 7 * sharps + interval_fifths(by);
}

void read_harmony(reader *in, const xml_element *element)
{
    score_mark mark = {.onset = in->cursor.exact,
                       .staff = reader_staff(in, xml_text(element, "staff"))};
    mark.number = fifths_of(in, xml_child(element, "root"), mark.staff);
    in->score->unread |= xml_child(element, "frame") ? UNREAD_DIAGRAMS : 0;
    if (mark.number == INT_MIN && strcmp(xml_text(element, "kind"), "none") == 0) {
        mark.number = 0;
    } else if (mark.number == INT_MIN) {
        in->score->unread |= UNREAD_FIGURES;
        reader_warn_unplayed(in, "chords given as numerals");
        return;
    }
    const int bass = fifths_of(in, xml_child(element, "bass"), mark.staff);
    mark.value = bass == INT_MIN ? mark.number : bass;
    const smuck_beat offset = reader_beats(in, xml_text(element, "offset"));
    mark.onset = smuck_beat_is_valid(offset) ? smuck_beat_add(mark.onset, offset) : mark.onset;
    const char *kind = xml_text(element, "kind");
    g_autoptr(GString) text = g_string_new(kind[0] ? kind : "other");
    XML_EACH (degree, element) {
        if (xml_is(degree, "degree")) {
            g_string_append_printf(text, " %s %d %d", xml_text(degree, "degree-type"),
                                   reader_integer(in, xml_text(degree, "degree-value"), 0, 99, 1),
                                   reader_integer(in, xml_text(degree, "degree-alter"), -3, 3, 0));
        }
    }
    if (strcmp(text->str, "other") == 0) {
        reader_warn_unplayed(in, "chords of the kind 'other' with no degrees, but for their roots");
    }
    reader_mark(in, MARK_CHORD_SYMBOL, mark, text->str);
}

void read_figured_bass(reader *in, const xml_element *element)
{
    if (xml_child(element, "figure")) {
        reader_warn_unplayed(in, "figured bass");
    }
}
