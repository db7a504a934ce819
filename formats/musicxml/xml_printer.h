/** XML text, written straight into a sink. Names and tokens are literals; other text is escaped. */
#ifndef SMUCK_XML_PRINTER_H
#define SMUCK_XML_PRINTER_H

#include <score/sink.h>

enum { XML_DEEPEST = 8 };

/** Starts zeroed but for `sink`. */
typedef struct {
    score_sink *sink;
    int depth;
    struct {
        const char *name;
        size_t size;
    } open[XML_DEEPEST];
    bool in_tag; /**< The latest start tag can still take attributes. */
    bool after_child;
} xml_printer;

/**
 * Each element has a line of its own. MuseScore 3 misreads ornaments that have no space between.
 */
void xml_open(xml_printer *out, const char *name);
void xml_close(xml_printer *out);

/** These add to the start tag. A null or empty `value` adds nothing. */
void xml_attribute(xml_printer *out, const char *name, const char *value);
void xml_attribute_integer(xml_printer *out, const char *name, int64_t value);

/** As id="n12", or after earlier `uses` of that number as id="n12-2" and so on. */
void xml_note_id(xml_printer *out, int64_t number, int64_t uses);

void xml_content(xml_printer *out, const char *text);

/** Whole elements. A null `text` makes an empty one. */
void xml_leaf(xml_printer *out, const char *name, const char *text);
void xml_leaf_integer(xml_printer *out, const char *name, int64_t value);
void xml_leaf_number(xml_printer *out, const char *name, double value);

/** Writes nothing for a null or empty `text`. */
void xml_stated_leaf(xml_printer *out, const char *name, const char *text);

/** An element with one attribute: empty, or with `text`. */
void xml_leaf_with(xml_printer *out, const char *name, const char *attribute, const char *value);
void xml_text_with(xml_printer *out, const char *name, const char *attribute, const char *value,
                   const char *text);

#endif
