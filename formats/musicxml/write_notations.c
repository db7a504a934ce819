#include "writer.h"

#include <score/notation_names.h>

static void write_numbered(xml_printer *xml, const char *name, const char *type, unsigned bits)
{
    for (; bits; bits &= bits - 1) {
        xml_open(xml, name);
        xml_attribute(xml, "type", type);
        xml_attribute_integer(xml, "number", __builtin_ctz(bits) + 1);
        xml_close(xml);
    }
}

static void write_accidental_mark(xml_printer *xml, const char *placement, int distance,
                                  int alteration)
{
    if (distance && abs(alteration) <= 2) {
        xml_text_with(xml, "accidental-mark", "placement", placement, accidental_name(alteration));
    }
}

static void write_signs(xml_printer *xml, const note_notation *notation, const printed_head *head)
{
    bool is_open = false;
    for (const sign_name *row = sign_names; row->sign; row++) {
        if (notation->signs & row->sign) {
            if (row->group && !is_open) {
                xml_open(xml, row->group);
                is_open = true;
            }
            xml_leaf_with(xml, row->element, "type", row->type);
        }
        if (is_open && g_strcmp0(row[1].group, row->group) != 0) {
            if (strcmp(row->group, "ornaments") == 0) {
                write_accidental_mark(xml, "above", notation->ornament_above,
                                      head->alteration_above);
                write_accidental_mark(xml, "below", notation->ornament_below,
                                      head->alteration_below);
            }
            xml_close(xml);
            is_open = false;
        }
    }
}

static void write_tremolo(xml_printer *xml, const note_notation *notation)
{
    xml_open(xml, "ornaments");
    xml_text_with(xml, "tremolo", "type", tremolo_names[notation->tremolo],
                  decimal_exact(notation->tremolo_beams).text);
    xml_close(xml);
}

void write_notations(part_writer *out, const note_notation *notation, const printed_head *head)
{
    xml_printer *xml = out->xml;
    if (!(notation->signs | notation->slur_starts | notation->slur_stops | notation->tuplet_starts |
          notation->tuplet_stops | notation->tremolo | notation->arpeggio | notation->fermata |
          notation->tie_start | notation->tie_stop)) {
        return;
    }
    xml_open(xml, "notations");
    if (notation->tie_stop) {
        xml_leaf_with(xml, "tied", "type", "stop");
    }
    if (notation->tie_start) {
        xml_leaf_with(xml, "tied", "type", "start");
    }
    write_numbered(xml, "slur", "stop", notation->slur_stops);
    write_numbered(xml, "slur", "start", notation->slur_starts);
    write_numbered(xml, "tuplet", "start", notation->tuplet_starts);
    write_numbered(xml, "tuplet", "stop", notation->tuplet_stops);
    if (notation->signs && head) {
        write_signs(xml, notation, head);
    }
    if (notation->tremolo) {
        write_tremolo(xml, notation);
    }
    if (notation->fermata) {
        xml_leaf(xml, "fermata",
                 notation->fermata == FERMATA_NORMAL ? NULL : fermata_names[notation->fermata]);
    }
    if (notation->arpeggio) {
        xml_leaf_with(xml, "arpeggiate", "direction",
                      notation->arpeggio == ARPEGGIO_DOWN ? "down" : NULL);
    }
    xml_close(xml);
}
