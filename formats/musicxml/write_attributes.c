#include "writer.h"

#include <score/notation_names.h>

#include <math.h>

/** What the marks at one time change. Of two for one thing, the later counts. */
typedef struct {
    bool key;
    bool transposition;
    const placed_mark *clefs[LIMIT_STAVES];
    bool tunings[LIMIT_STAVES];
} changes;

bool mark_is_attribute(const placed_mark *mark)
{
    return KIND_BIT(mark->kind) &
           (KIND_BIT(MARK_KEY) | KIND_BIT(MARK_CLEF) | KIND_BIT(MARK_TRANSPOSITION) |
            KIND_BIT(MARK_DOUBLING) | KIND_BIT(MARK_TUNING) | KIND_BIT(MARK_MEASURE_REPEAT) |
            KIND_BIT(MARK_BEAT_REPEAT));
}

/** Starts an element that is for one staff, or for all if `staff` is negative. */
static void open_for_staff(part_writer *out, const char *name, int staff)
{
    xml_open(out->xml, name);
    if (staff >= 0 && out->part->staves > 1) {
        xml_attribute_integer(out->xml, "number", staff + 1);
    }
}

static bool staves_read_alike(const part_writer *out)
{
    const staff_reading *top = &out->staves[0];
    for (const staff_reading *staff = top; staff < top + out->part->staves; staff++) {
        if (staff->key != top->key || staff->semitones != top->semitones ||
            staff->steps != top->steps || out->doublings[staff - top] != out->doublings[0]) {
            return false;
        }
    }
    return true;
}

static void write_key(part_writer *out, int staff)
{
    const staff_reading *reading = &out->staves[staff < 0 ? 0 : staff];
    open_for_staff(out, "key", staff);
    xml_leaf_integer(out->xml, "fifths", staff_printed_key(reading));
    if (reading->mode) {
        xml_leaf(out->xml, "mode", reading->mode);
    }
    xml_close(out->xml);
}

static void write_transposition(part_writer *out, int staff)
{
    const staff_reading *reading = &out->staves[staff < 0 ? 0 : staff];
    const int octaves = (int)(reading->semitones / 12);
    open_for_staff(out, "transpose", staff);
    xml_leaf_integer(out->xml, "diatonic", reading->steps - 7 * octaves);
    xml_leaf_number(out->xml, "chromatic", reading->semitones - 12 * octaves);
    if (octaves) {
        xml_leaf_integer(out->xml, "octave-change", octaves);
    }
    const int doubling = out->doublings[MAX(staff, 0)];
    if (doubling) {
        xml_leaf_with(out->xml, "double", "above", doubling > 0 ? "yes" : NULL);
    }
    xml_close(out->xml);
}

static void write_for_staves(part_writer *out, void (*write)(part_writer *out, int staff))
{
    if (staves_read_alike(out)) {
        write(out, -1);
        return;
    }
    for (int staff = 0; staff < out->part->staves; staff++) {
        write(out, staff);
    }
}

static void write_time(xml_printer *xml, smuck_meter meter)
{
    xml_open(xml, "time");
    if (meter.count) {
        xml_leaf_integer(xml, "beats", meter.count);
        xml_leaf_integer(xml, "beat-type", meter.unit);
    } else {
        xml_leaf(xml, "senza-misura", NULL);
    }
    xml_close(xml);
}

/** Unfolding and joining restate clefs, which would be printed again. */
static bool is_same_clef(const placed_mark *clef, const placed_mark *before)
{
    return before && g_strcmp0(clef->text, before->text) == 0 && clef->number == before->number &&
           clef->value == before->value;
}

static void write_clef(part_writer *out, const placed_mark *clef, int staff)
{
    static const char *const signs[] = {"G", "F", "C", "percussion", "TAB", "jianpu", "none", NULL};
    const bool is_known = clef->text && notation_name_index(signs, clef->text) >= 0;
    if (!is_known) {
        sink_lose(out->xml->sink, "unknown clefs");
    }
    open_for_staff(out, "clef", staff);
    xml_leaf(out->xml, "sign", is_known ? clef->text : "G");
    if (is_known && clef->number) {
        xml_leaf_integer(out->xml, "line", clef->number);
    }
    if (lround(clef->value)) {
        xml_leaf_integer(out->xml, "clef-octave-change", lround(clef->value));
    }
    xml_close(out->xml);
}

static void write_measure_repeat(part_writer *out, const placed_mark *mark)
{
    open_for_staff(out, "measure-style", mark->staff);
    xml_text_with(out->xml, "measure-repeat", "type", mark->number > 0 ? "start" : "stop",
                  mark->number > 0 ? decimal_exact(mark->number).text : NULL);
    xml_close(out->xml);
}

static void write_beat_repeat(part_writer *out, const placed_mark *mark)
{
    const note_notation beat = note_of_beats(mark->value);
    open_for_staff(out, "measure-style", mark->staff);
    xml_open(out->xml, "beat-repeat");
    xml_attribute(out->xml, "type", mark->value > 0 ? "start" : "stop");
    if (mark->value > 0) {
        xml_leaf(out->xml, "slash-type", note_type_names[beat.type]);
        for (int i = 0; i < beat.dots; i++) {
            xml_leaf(out->xml, "slash-dot", NULL);
        }
        if (smuck_beat_to_double(printed_length(&beat)) != mark->value) {
            sink_lose(out->xml->sink, "odd lengths of repeated beats");
        }
    }
    xml_close(out->xml);
    xml_close(out->xml);
}

static void write_staff_details(part_writer *out, int staff)
{
    const placed_mark *clef = out->clefs[staff];
    open_for_staff(out, "staff-details", staff);
    write_tuning(out->xml, &out->tunings[staff], clef && g_strcmp0(clef->text, "TAB") == 0);
    xml_close(out->xml);
}

static void follow_on_staff(part_writer *out, const placed_mark *mark, int staff, changes *changed)
{
    if (mark->kind == MARK_TUNING) {
        changed->tunings[staff] |= tuning_follow(&out->tunings[staff], mark);
    } else if (mark->kind == MARK_DOUBLING) {
        out->doublings[staff] = ORDER_OF(mark->value, 0);
        changed->transposition = true;
        if (out->doublings[staff] != mark->value) {
            sink_lose(out->xml->sink, "doubling at other than one octave");
        }
    }
}

/** Returns whether any of the marks is an attribute. */
static bool follow_marks(part_writer *out, mark_run marks, changes *changed)
{
    bool has_any = false;
    ARRAY_EACH (mark, marks) {
        has_any |= mark_is_attribute(mark);
        changed->key |= mark->kind == MARK_KEY || mark->kind == MARK_TRANSPOSITION;
        changed->transposition |= mark->kind == MARK_TRANSPOSITION;
        if (mark->kind == MARK_CLEF) {
            changed->clefs[mark->staff < 0 ? 0 : mark->staff] = mark;
        } else if (mark_is_attribute(mark)) {
            staff_readings_follow(out->staves, mark);
            for (int staff = 0; staff < out->part->staves; staff++) {
                if (mark->staff < 0 || mark->staff == staff) {
                    follow_on_staff(out, mark, staff, changed);
                }
            }
        }
    }
    return has_any;
}

void write_attributes(part_writer *out, mark_run marks, bool opens_bar)
{
    const smuck_meter meter = out->bar->meter;
    const bool opens_part = opens_bar && out->bar->common->start == 0;
    const bool has_new_meter = meter.count != out->meter.count || meter.unit != out->meter.unit;
    changes changed = {0};
    if (!follow_marks(out, marks, &changed) && !opens_part && !has_new_meter) {
        return;
    }
    xml_open(out->xml, "attributes");
    if (opens_part) {
        xml_leaf_integer(out->xml, "divisions", out->part->page->divisions);
    }
    if (changed.key) {
        write_for_staves(out, write_key);
    }
    if (has_new_meter) {
        write_time(out->xml, meter);
        out->meter = meter;
    }
    if (opens_part && out->part->staves > 1) {
        xml_leaf_integer(out->xml, "staves", out->part->staves);
    }
    for (int staff = 0; staff < out->part->staves; staff++) {
        if (changed.clefs[staff] && !is_same_clef(changed.clefs[staff], out->clefs[staff])) {
            out->clefs[staff] = changed.clefs[staff];
            write_clef(out, changed.clefs[staff], staff);
        }
    }
    for (int staff = 0; staff < out->part->staves; staff++) {
        if (changed.tunings[staff]) {
            write_staff_details(out, staff);
        }
    }
    if (changed.transposition) {
        write_for_staves(out, write_transposition);
    }
    ARRAY_EACH (mark, marks) {
        if (mark->kind == MARK_MEASURE_REPEAT) {
            write_measure_repeat(out, mark);
        } else if (mark->kind == MARK_BEAT_REPEAT) {
            write_beat_repeat(out, mark);
        }
    }
    xml_close(out->xml);
}
