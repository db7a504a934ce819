#include "xml_printer.h"

#include <support/decimal.h>

#include <math.h>

static void end_tag(xml_printer *out)
{
    if (out->in_tag) {
        sink_bytes(out->sink, ">", 1);
        out->in_tag = false;
    }
}

static void start_line(xml_printer *out)
{
    static const char margin[1 + 2 * XML_DEEPEST + 1] = "\n                ";
    sink_bytes(out->sink, margin, 1 + 2 * (size_t)out->depth);
}

void xml_open(xml_printer *out, const char *name)
{
    end_tag(out);
    start_line(out);
    sink_bytes(out->sink, "<", 1);
    sink_text(out->sink, name);
    out->open[out->depth++] = name;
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
        sink_bytes(out->sink, "/>", 2);
    } else {
        sink_bytes(out->sink, "</", 2);
        sink_text(out->sink, out->open[out->depth]);
        sink_bytes(out->sink, ">", 1);
    }
    out->in_tag = false;
    out->after_child = true;
}

static void open_attribute(xml_printer *out, const char *name)
{
    sink_bytes(out->sink, " ", 1);
    sink_text(out->sink, name);
    sink_bytes(out->sink, "=\"", 2);
}

void xml_attribute(xml_printer *out, const char *name, const char *value)
{
    if (value && value[0]) {
        open_attribute(out, name);
        sink_xml_text(out->sink, value, SIZE_MAX);
        sink_bytes(out->sink, "\"", 1);
    }
}

void xml_attribute_integer(xml_printer *out, const char *name, int64_t value)
{
    open_attribute(out, name);
    sink_integer(out->sink, value);
    sink_bytes(out->sink, "\"", 1);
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
