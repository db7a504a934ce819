/* A measure is written voice after voice. Marks go among the notes of their staff's first voice. */
#include "writer.h"

#include <score/notation_names.h>

#include <stdio.h>

xml_token passes_text(pass_set passes)
{
    xml_token list = {""};
    for (size_t size = 0; passes; passes &= passes - 1) {
        size += (size_t)snprintf(list.text + size, sizeof list.text - size, "%s%d",
                                 size ? ", " : "", __builtin_ctz(passes) + 1);
    }
    return list;
}

static void open_barline(xml_printer *xml, const char *location, bar_style style)
{
    xml_open(xml, "barline");
    xml_attribute(xml, "location", location);
    if (style) {
        xml_leaf(xml, "bar-style", bar_style_names[style]);
    }
}

static void write_ending(part_writer *out, const char *type)
{
    xml_open(out->xml, "ending");
    /* Spaces stand for a number that is not known. */
    xml_attribute(out->xml, "number", out->ending ? passes_text(out->ending).text : " ");
    xml_attribute(out->xml, "type", type);
    xml_close(out->xml);
}

static void write_opening(part_writer *out, const opening_barline *line)
{
    if (!line->repeat && !line->ending && !line->style) {
        return;
    }
    open_barline(out->xml, "left", line->repeat && !line->style ? BAR_HEAVY_LIGHT : line->style);
    if (line->ending) {
        out->ending = line->ending;
        write_ending(out, "start");
    }
    if (line->repeat) {
        xml_leaf_with(out->xml, "repeat", "direction", "forward");
    }
    xml_close(out->xml);
}

static void write_closing(part_writer *out, const closing_barline *line)
{
    xml_printer *xml = out->xml;
    if (!line->repeat && !line->ending && !line->style && !line->fermata) {
        return;
    }
    open_barline(xml, "right", line->repeat && !line->style ? BAR_LIGHT_HEAVY : line->style);
    if (line->fermata) {
        xml_leaf(xml, "fermata", NULL);
    }
    if (line->ending) {
        write_ending(out, ending_close_names[line->ending]);
        out->ending = 0;
    }
    if (line->repeat) {
        xml_open(xml, "repeat");
        xml_attribute(xml, "direction", "backward");
        if (line->times > 0) {
            xml_attribute_integer(xml, "times", line->times);
        }
        xml_attribute(xml, "after-jump", line->after_jump ? "yes" : NULL);
        xml_close(xml);
    }
    xml_close(xml);
}

static void move_to(part_writer *out, ticks time)
{
    if (time != out->cursor) {
        xml_open(out->xml, time < out->cursor ? "backup" : "forward");
        xml_leaf_integer(out->xml, "duration", llabs(time - out->cursor));
        xml_close(out->xml);
        out->cursor = time;
    }
}

/** The marks of the bar that one voice has yet to pass. */
typedef struct {
    mark_run ahead;
    unsigned staves; /**< A bit for each staff whose marks it takes. */
    bool is_first;   /**< It takes all the attributes too. */
} voice_marks;

static mark_run marks_at_once(mark_run marks)
{
    size_t count = 0;
    while (count < marks.count && marks.items[count].time == marks.items[0].time) {
        count++;
    }
    return (mark_run){marks.items, count};
}

static void write_marks_at_once(part_writer *out, const voice_marks *voice, mark_run marks)
{
    const ticks time = marks.items[0].time;
    bool has_attributes = false;
    ARRAY_EACH (mark, marks) {
        has_attributes |= mark_is_attribute(mark);
    }
    if (has_attributes && voice->is_first && time > out->bar->common->start) {
        move_to(out, time);
        write_attributes(out, marks, false);
    }
    for (size_t i = 0; i < marks.count;) {
        const placed_mark *mark = &marks.items[i];
        const bool is_own = mark->staff < 0 ? voice->is_first : voice->staves >> mark->staff & 1;
        if (is_own && !mark_is_attribute(mark)) {
            move_to(out, time);
            i += write_direction(out, (mark_run){mark, marks.count - i});
        } else {
            i++;
        }
    }
}

static void write_marks_until(part_writer *out, voice_marks *voice, ticks time)
{
    while (voice->ahead.count > 0 && voice->ahead.items[0].time <= time) {
        const mark_run marks = marks_at_once(voice->ahead);
        write_marks_at_once(out, voice, marks);
        voice->ahead = (mark_run){marks.items + marks.count, voice->ahead.count - marks.count};
    }
}

/** Returns how far the voices reach. */
static ticks write_voices(part_writer *out, mark_run marks)
{
    const engraved_bar *bar = out->bar;
    unsigned unclaimed = 0;
    ARRAY_EACH (line, bar->voices) {
        unclaimed |= 1U << line->staff;
    }
    ticks reach = bar->common->start;
    ARRAY_EACH (line, bar->voices) {
        const bool is_first = line == bar->voices.items;
        const unsigned own = unclaimed & 1U << line->staff;
        voice_marks voice = {own ? marks : (mark_run){0}, is_first ? own | ~unclaimed : own,
                             is_first};
        unclaimed &= ~own;
        for (size_t i = 0; i < line->chord_count; i++) {
            const printed_chord *chord = &bar->chords.items[line->first_chord + i];
            write_marks_until(out, &voice, chord->start);
            move_to(out, chord->start);
            write_chord(out, line, chord);
            out->cursor += chord->length;
            reach = out->cursor > reach ? out->cursor : reach;
        }
        write_marks_until(out, &voice, bar->common->end);
    }
    return reach;
}

/** A bar with no label is numbered on from the last that had a number. */
static void write_number(part_writer *out, const common_bar *common)
{
    long number = 0;
    if (common->label && decimal_parse_integer(common->label, 0, INT32_MAX / 2, &number)) {
        out->measure_number = (int)number;
    } else {
        out->measure_number += !common->opening.implicit;
    }
    if (common->label) {
        xml_attribute(out->xml, "number", common->label);
    } else {
        xml_attribute_integer(out->xml, "number", out->measure_number);
    }
    xml_attribute(out->xml, "implicit", common->opening.implicit ? "yes" : NULL);
}

void write_measure(part_writer *out)
{
    const common_bar *common = out->bar->common;
    const mark_run marks = out->bar->marks;
    const bool opens_with_marks = marks.count > 0 && marks.items[0].time == common->start;
    xml_open(out->xml, "measure");
    write_number(out, common);
    out->cursor = common->start;
    write_opening(out, &common->opening);
    write_attributes(out, opens_with_marks ? marks_at_once(marks) : (mark_run){0}, true);
    const closing_barline *closing = &common->closing;
    if (write_voices(out, marks) < common->end || closing->style || closing->repeat) {
        move_to(out, common->end);
    }
    write_closing(out, closing);
    xml_close(out->xml);
}
