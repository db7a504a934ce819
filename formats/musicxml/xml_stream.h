/**
 * XML as a stream of small trees.
 *
 * A tree of a whole score is slow and large, and bare SAX events scatter one note over many
 * callbacks. So the outer elements are streamed, and each element inside them arrives whole.
 */
#ifndef SMUCK_XML_STREAM_H
#define SMUCK_XML_STREAM_H

#include <score/source.h>

#include <string.h>

typedef struct {
    const char *name;
    const char *value;
} xml_attribute;

/** It lasts until the callback that is given it returns. */
typedef struct xml_element {
    const char *name; /**< Without a namespace prefix. */
    size_t name_size;
    const char *text; /**< Trimmed; "" if it has children. */
    const struct xml_element *child;
    const struct xml_element *next;
    const xml_attribute *attributes;
    int attribute_count;
    int line; /**< Only for an element that `open` is given. */
    int column;
} xml_element;

typedef enum {
    XML_STREAM, /**< Offer its children to `open` in turn, then call `close`. */
    XML_GATHER, /**< Give it to `take`, with all that it holds. */
    XML_SKIP,
} xml_treatment;

typedef struct {
    /** `element` has attributes and no content yet. The root's depth is 0. */
    xml_treatment (*open)(void *context, const xml_element *element, int depth);
    void (*take)(void *context, const xml_element *element);
    void (*close)(void *context, int depth);
    void *context;
} xml_consumer;

/**
 * Reads a document in any encoding, and never another file. `error` is not null and starts clear;
 * a callback stops the reading by filling it in.
 */
smuck_status xml_stream_read(const score_source *source, const xml_consumer *consumer,
                             smuck_error *error);

/** With a literal `name`, this compiles to a comparison or two of whole words. */
static inline bool xml_is(const xml_element *element, const char *name)
{
    return element->name_size == strlen(name) && memcmp(element->name, name, strlen(name)) == 0;
}

/* These accept a null `element`, so that look-ups can be chained. */

/** Loops with `item` as each child of `element`. */
#define XML_EACH(item, element)                                                                    \
    for (const xml_element *item = xml_first(element); item; item = item->next)

static inline const xml_element *xml_first(const xml_element *element)
{
    return element ? element->child : NULL;
}

/** The first child called `name`, or null. */
static inline const xml_element *xml_child(const xml_element *element, const char *name)
{
    XML_EACH (child, element) {
        if (xml_is(child, name)) {
            return child;
        }
    }
    return NULL;
}

/** The text of the first child called `name`, or "". */
static inline const char *xml_text(const xml_element *element, const char *name)
{
    const xml_element *child = xml_child(element, name);
    return child ? child->text : "";
}

/** An attribute's trimmed value, or "". */
static inline const char *xml_get(const xml_element *element, const char *name)
{
    for (int i = 0; element && i < element->attribute_count; i++) {
        const xml_attribute *attribute = &element->attributes[i];
        if (attribute->name[0] == name[0] && strcmp(attribute->name, name) == 0) {
            return attribute->value;
        }
    }
    return "";
}

static inline bool xml_says(const xml_element *element, const char *name, const char *value)
{
    return strcmp(xml_get(element, name), value) == 0;
}

#endif
