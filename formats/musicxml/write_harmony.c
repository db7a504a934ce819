#include "writer.h"

#include <score/chord_symbol.h>
#include <score/interval.h>
#include <score/notation_names.h>

#include <math.h>

/** `names` are those of the element, its step and its alteration. */
static void write_tone(xml_printer *xml, const char *const names[3], int fifths)
{
    const smuck_spelling tone = spelling_of_fifths(fifths);
    xml_open(xml, names[0]);
    xml_leaf(xml, names[1], (const char[]){"CDEFGAB"[tone.letter], '\0'});
    if (tone.alteration != 0) {
        xml_leaf_number(xml, names[2], tone.alteration);
    }
    xml_close(xml);
}

/** Takes three words for each degree. False if they are anything else. */
static bool write_degrees(xml_printer *xml, char *const *words)
{
    static const char *const types[] = {"add", "alter", "subtract", NULL};
    for (; words[0]; words += 3) {
        long degree = 0;
        long alteration = 0;
        if (!words[1] || !words[2] || notation_name_index(types, words[0]) < 0 ||
            !decimal_parse_integer(words[1], 1, 99, &degree) ||
            !decimal_parse_integer(words[2], -3, 3, &alteration)) {
            return false;
        }
        xml_open(xml, "degree");
        xml_leaf_integer(xml, "degree-value", degree);
        xml_leaf_integer(xml, "degree-alter", alteration);
        xml_leaf(xml, "degree-type", words[0]);
        xml_close(xml);
    }
    return true;
}

void write_harmony(part_writer *out, const placed_mark *mark)
{
    xml_printer *xml = out->xml;
    const staff_reading *staff = &out->staves[mark->staff < 0 ? 0 : mark->staff];
    const int shift = staff_printed_key(staff) - staff->key;
    const int bass = (int)lround(mark->value);
    char **words = g_strsplit(mark->text ? mark->text : "major", " ", -1);
    const bool is_known = words[0] && chord_kind_is_known(words[0]);
    xml_open(xml, "harmony");
    write_tone(xml, (const char *const[]){"root", "root-step", "root-alter"}, mark->number + shift);
    xml_leaf(xml, "kind", is_known ? words[0] : "other");
    if (bass != mark->number) {
        write_tone(xml, (const char *const[]){"bass", "bass-step", "bass-alter"}, bass + shift);
    }
    if (!write_degrees(xml, words + 1) || !is_known) {
        sink_lose(xml->sink, "unknown kinds of chord");
    }
    write_staff(out, mark->staff);
    xml_close(xml);
    g_strfreev(words);
}
