#include "xml_printer.h"

#include <support/decimal.h>

#include <math.h>
#include <string.h>

/** As sink_bytes(). Most of a file is pieces of a byte or two, so the usual case is inline. */
static inline void put(xml_printer *out, const char *text, size_t size)
{
    score_sink *sink = out->sink;
    if (size < sink->bytes.capacity - sink->bytes.count) {
        memcpy(sink->bytes.items + sink->bytes.count, text, size);
        sink->bytes.count += size;
    } else {
        sink_bytes(sink, text, size);
    }
}

static void end_tag(xml_printer *out)
{
    if (out->in_tag) {
        put(out, ">", 1);
        out->in_tag = false;
    }
}

static void start_line(xml_printer *out)
{
    static const char margin[1 + 2 * XML_DEEPEST + 1] = "\n                ";
    put(out, margin, 1 + 2 * (size_t)out->depth);
}

void xml_open(xml_printer *out, const char *name)
{
    end_tag(out);
    start_line(out);
    put(out, "<", 1);
    out->open[out->depth].name = name;
    out->open[out->depth].size = strlen(name);
    put(out, name, out->open[out->depth++].size);
    out->in_tag = true;
    out->after_child = false;
}

void xml_close(xml_printer *out)
{
    out->depth--;
    if (out->after_child) {
        start_line(out);
    }
    if (out->in_tag) {
        put(out, "/>", 2);
    } else {
        put(out, "</", 2);
        put(out, out->open[out->depth].name, out->open[out->depth].size);
        put(out, ">", 1);
    }
    out->in_tag = false;
    out->after_child = true;
}

static void open_attribute(xml_printer *out, const char *name)
{
    put(out, " ", 1);
    put(out, name, strlen(name));
    put(out, "=\"", 2);
}

void xml_attribute(xml_printer *out, const char *name, const char *value)
{
    if (value && value[0]) {
        open_attribute(out, name);
        sink_xml_text(out->sink, value, SIZE_MAX);
        put(out, "\"", 1);
    }
}

void xml_attribute_integer(xml_printer *out, const char *name, int64_t value)
{
    open_attribute(out, name);
    sink_integer(out->sink, value);
    put(out, "\"", 1);
}

void xml_note_id(xml_printer *out, int64_t number, int64_t uses)
{
    open_attribute(out, "id");
    put(out, "n", 1);
    sink_integer(out->sink, number);
    if (uses > 0) {
        sink_integer(out->sink, -(uses + 1));
    }
    put(out, "\"", 1);
}

void xml_content(xml_printer *out, const char *text)
{
    if (text && text[0]) {
        end_tag(out);
        sink_xml_text(out->sink, text, SIZE_MAX);
    }
}

void xml_leaf(xml_printer *out, const char *name, const char *text)
{
    xml_text_with(out, name, NULL, NULL, text);
}

void xml_stated_leaf(xml_printer *out, const char *name, const char *text)
{
    if (text && text[0]) {
        xml_leaf(out, name, text);
    }
}

void xml_leaf_integer(xml_printer *out, const char *name, int64_t value)
{
    xml_open(out, name);
    end_tag(out);
    sink_integer(out->sink, value);
    xml_close(out);
}

void xml_leaf_number(xml_printer *out, const char *name, double value)
{
    if (fabs(value) < 1e15 && value == floor(value)) {
        xml_leaf_integer(out, name, (int64_t)value);
    } else {
        xml_leaf(out, name, decimal_rounded(value, 9).text);
    }
}

void xml_text_with(xml_printer *out, const char *name, const char *attribute, const char *value,
                   const char *text)
{
    xml_open(out, name);
    xml_attribute(out, attribute, value);
    xml_content(out, text);
    xml_close(out);
}

void xml_leaf_with(xml_printer *out, const char *name, const char *attribute, const char *value)
{
    xml_text_with(out, name, attribute, value, NULL);
}
