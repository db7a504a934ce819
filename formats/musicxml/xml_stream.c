#include "xml_stream.h"

#include "xml_text.h"

#include <glib.h>
#include <libxml/HTMLparser.h>
#include <libxml/parser.h>

#include <pthread.h>
#include <stdlib.h>

enum {
    MAX_DEPTH = 64,
    /** On one element. libxml2 compares each with all before it. */
    MAX_ATTRIBUTES = 256,
    /**
     * Different names. MusicXML has under a thousand, and libxml2's table of them stops growing.
     */
    MAX_NAMES = 10000,
    /** What libxml2 hands over for an attribute: name, prefix, URI, value, and the value's end. */
    ATTRIBUTE_FIELDS = 5,
    /* The room for one gathered tree. Pages that are never touched cost nothing. */
    TREE_ELEMENTS = 10000,
    TREE_ATTRIBUTES = 20000,
    TREE_TEXT = 1 << 20,
};

typedef struct {
    xml_element *element;
    const xml_element **next_child; /**< The link that its next child goes in. */
} open_element;

/** The storage for one gathered tree. It is never zeroed, so that its pages stay untouched. */
typedef struct {
    xml_element elements[TREE_ELEMENTS];
    xml_attribute attributes[TREE_ATTRIBUTES];
    char text[TREE_TEXT];
} tree_room;

typedef struct {
    const score_source *source;
    const xml_consumer *consumer;
    smuck_error *error;
    xmlParserCtxtPtr parser;
    xml_body body;
    size_t fed;

    int depth;
    int streamed;            /**< How many of the open elements are streamed. */
    xml_treatment treatment; /**< Of the open elements inside those. */
    bool in_leaf;            /**< Whether text is being kept. */
    bool warned_of_entity;
    xmlEntity entity; /**< The last that was asked for, and its text. */
    char letter[8];
    open_element open[MAX_DEPTH];

    tree_room *room;
    size_t element_count;
    size_t attribute_count;
    size_t text_size;
    size_t leaf_start;
} xml_state;

static int line_of(const xml_state *at)
{
    return at->parser->input->line + at->body.lines_before;
}

static int column_of(const xml_state *at)
{
    return at->parser->input->col + (at->parser->input->line == 1 ? at->body.columns_before : 0);
}

/** Keeps the first failure. feed() then runs dry, which ends the parse. */
static void fail(xml_state *at, smuck_status status, const char *what)
{
    if (!at->error->status) {
        smuck_fail(at->error, status, "%s:%d:%d: %.*s", at->source->name, line_of(at),
                   column_of(at), (int)strcspn(what, "\n"), what);
    }
}

static void append_text(xml_state *at, const xmlChar *text, size_t size)
{
    /* The last byte stays free for end_text(). */
    if (size + 1 >= TREE_TEXT - at->text_size) {
        fail(at, SMUCK_ERROR_LIMIT, "an element holds more than the limit of 1 MB of text");
        return;
    }
    memcpy(at->room->text + at->text_size, text, size);
    at->text_size += size;
}

/** Trims and ends the text appended since `start`. */
static const char *end_text(xml_state *at, size_t start)
{
    size_t end = at->text_size;
    while (end > start && g_ascii_isspace(at->room->text[end - 1])) {
        end--;
    }
    while (start < end && g_ascii_isspace(at->room->text[start])) {
        start++;
    }
    if (start == end) {
        return "";
    }
    at->room->text[end] = '\0';
    at->text_size = end + 1;
    return at->room->text + start;
}

/** Half of the attributes in a score say where on the page something is. */
static bool is_layout(const char *name)
{
    return name[0] == 'd' && strncmp(name, "default-", strlen("default-")) == 0;
}

/* Kept out of line, which makes the start of an element with none much cheaper. */
__attribute__((noinline)) static void add_attributes(xml_state *at, xml_element *element, int count,
                                                     const xmlChar **fields)
{
    element->attributes = at->room->attributes + at->attribute_count;
    for (int i = 0; i < count; i++, fields += ATTRIBUTE_FIELDS) {
        if (is_layout((const char *)fields[0])) {
            continue;
        }
        const size_t start = at->text_size;
        append_text(at, fields[3], (size_t)(fields[4] - fields[3]));
        at->room->attributes[at->attribute_count++] =
            (xml_attribute){(const char *)fields[0], end_text(at, start)};
        element->attribute_count++;
    }
}

/** Null if the tree has no room for it. */
static inline xml_element *add_element(xml_state *at, const xmlChar *name, int attribute_count,
                                       const xmlChar **attributes)
{
    if (at->element_count == TREE_ELEMENTS ||
        at->attribute_count + (size_t)attribute_count > TREE_ATTRIBUTES) {
        fail(at, SMUCK_ERROR_LIMIT, "an element holds more than the limit of 10000 others");
        return NULL;
    }
    xml_element *element = &at->room->elements[at->element_count++];
    *element = (xml_element){(const char *)name, strlen((const char *)name), ""};
    if (attribute_count > 0) {
        add_attributes(at, element, attribute_count, attributes);
    }
    at->open[at->depth - 1] = (open_element){element, &element->child};
    at->leaf_start = at->text_size;
    return element;
}

/** Starts an element that is in no gathered tree, and asks what to do with it. */
static void offer(xml_state *at, const xmlChar *name, int attribute_count,
                  const xmlChar **attributes)
{
    at->element_count = at->attribute_count = at->text_size = 0;
    xml_element *element = add_element(at, name, attribute_count, attributes);
    if (element && !at->error->status) {
        element->line = line_of(at);
        element->column = column_of(at);
        at->treatment = at->consumer->open(at->consumer->context, element, at->depth - 1);
        at->streamed += at->treatment == XML_STREAM;
        at->in_leaf = at->treatment == XML_GATHER;
    }
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix G_GNUC_UNUSED,
                     const xmlChar *uri G_GNUC_UNUSED, int namespace_count G_GNUC_UNUSED,
                     const xmlChar **namespaces G_GNUC_UNUSED, int attribute_count,
                     int defaulted_count G_GNUC_UNUSED, const xmlChar **attributes)
{
    xml_state *at = context;
    const int depth = at->depth++;
    if (depth >= MAX_DEPTH) {
        fail(at, SMUCK_ERROR_LIMIT, "elements are nested deeper than the limit of 64");
    } else if (depth <= at->streamed && !at->error->status) {
        offer(at, name, attribute_count, attributes);
    } else if (at->treatment == XML_GATHER && !at->error->status) {
        /* What the parent has gathered as text was only the space before its first child. */
        at->text_size = at->in_leaf ? at->leaf_start : at->text_size;
        at->in_leaf = true;
        xml_element *element = add_element(at, name, attribute_count, attributes);
        if (element) {
            *at->open[depth - 1].next_child = element;
            at->open[depth - 1].next_child = &element->next;
        }
    }
}

static void on_end(void *context, const xmlChar *name G_GNUC_UNUSED,
                   const xmlChar *prefix G_GNUC_UNUSED, const xmlChar *uri G_GNUC_UNUSED)
{
    xml_state *at = context;
    const int depth = --at->depth;
    if (at->error->status) {
        return;
    }
    if (at->in_leaf) {
        at->open[depth].element->text = end_text(at, at->leaf_start);
        at->in_leaf = false;
    }
    if (depth < at->streamed) {
        at->streamed = depth;
        at->consumer->close(at->consumer->context, depth);
    } else if (depth == at->streamed && at->treatment == XML_GATHER) {
        at->consumer->take(at->consumer->context, at->open[depth].element);
    }
}

static void on_text(void *context, const xmlChar *text, int size)
{
    xml_state *at = context;
    if (at->in_leaf) {
        append_text(at, text, (size_t)size);
    }
}

/** MusicXML's DTD, which is never read, names accented letters as HTML does. */
static xmlEntity *find_entity(void *context, const xmlChar *name)
{
    xml_state *at = context;
    /* libxml2 2.15 deprecates this, with nothing in its place. */
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    const htmlEntityDesc *known = at->error->status ? NULL : htmlEntityLookup(name);
    G_GNUC_END_IGNORE_DEPRECATIONS
    if (!known) {
        return NULL;
    }
    const int size = g_unichar_to_utf8(known->value, at->letter);
    at->letter[size] = '\0';
    /* The text of a predefined entity is handed over as it is, with no parser of its own. */
    at->entity = (xmlEntity){.type = XML_ENTITY_DECL,
                             .etype = XML_INTERNAL_PREDEFINED_ENTITY,
                             .name = name,
                             .content = (xmlChar *)at->letter,
                             .length = size};
#if LIBXML_VERSION < 21300
    /* But these versions put only its first byte in an attribute. */
    if (at->parser->instate == XML_PARSER_ATTRIBUTE_VALUE) {
        at->entity.etype = XML_INTERNAL_GENERAL_ENTITY;
    }
#endif
    return &at->entity;
}

/** No notation program declares anything, and declarations are how small files grow huge. */
static void refuse_declaration(xml_state *at)
{
    fail(at, SMUCK_ERROR_LIMIT, "a score may not declare entities or attributes of its own");
    xmlStopParser(at->parser);
}

static void on_entity_declared(void *context, const xmlChar *name G_GNUC_UNUSED,
                               int type G_GNUC_UNUSED, const xmlChar *public_id G_GNUC_UNUSED,
                               const xmlChar *system_id G_GNUC_UNUSED,
                               xmlChar *content G_GNUC_UNUSED)
{
    refuse_declaration(context);
}

static void on_attribute_declared(void *context, const xmlChar *element G_GNUC_UNUSED,
                                  const xmlChar *name G_GNUC_UNUSED, int type G_GNUC_UNUSED,
                                  int presence G_GNUC_UNUSED, const xmlChar *value G_GNUC_UNUSED,
                                  xmlEnumerationPtr choices)
{
    xmlFreeEnumeration(choices);
    refuse_declaration(context);
}

#if LIBXML_VERSION >= 21200
static void on_error(void *context, const xmlError *error)
#else
static void on_error(void *context, xmlError *error)
#endif
{
    xml_state *at = context;
    if (!at->parser || at->error->status) {
        return;
    }
    if (error->level == XML_ERR_FATAL) {
        const bool ran_out = at->depth > 0 && (error->code == XML_ERR_TAG_NOT_FINISHED ||
                                               error->code == XML_ERR_DOCUMENT_END);
        const char *what = ran_out ? "the file ends too soon" : error->message;
        fail(at, SMUCK_ERROR_INPUT, what ? what : "not well-formed XML");
    } else if (error->code == XML_WAR_UNDECLARED_ENTITY && at->in_leaf && !at->warned_of_entity) {
        at->warned_of_entity = true;
        smuck_warn(at->source->warnings, "%s:%d:%d: the unknown entity &%s; is skipped",
                   at->source->name, line_of(at), column_of(at), error->str1 ? error->str1 : "");
    }
}

/** No callback comes in the middle of a tag, so only the parser's own fields can tell. */
static bool has_too_many_attributes(const xmlParserCtxt *parser)
{
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    /* `maxatts` is the room that libxml2 has made, which is at most twice what it has needed. */
    return parser->maxatts > 4 * MAX_ATTRIBUTES * ATTRIBUTE_FIELDS ||
           parser->nsNr > 2 * MAX_ATTRIBUTES;
    G_GNUC_END_IGNORE_DEPRECATIONS
}

/** Hands libxml2 a piece at a time, so that it keeps no copy of the whole. */
static int feed(void *context, char *buffer, int room)
{
    xml_state *at = context;
    if (at->parser && has_too_many_attributes(at->parser)) {
        fail(at, SMUCK_ERROR_LIMIT, "an element has more than the limit of 256 attributes");
    }
    if (at->parser && xmlDictSize(at->parser->dict) > MAX_NAMES) {
        fail(at, SMUCK_ERROR_LIMIT, "more than the limit of 10000 different names");
    }
    const size_t size = at->error->status ? 0 : MIN((size_t)room, at->body.size - at->fed);
    memcpy(buffer, at->body.start + at->fed, size);
    at->fed += size;
    return (int)size;
}

static void parse(xml_state *at)
{
    xmlSAXHandler handler = {
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .cdataBlock = on_text,
        .getEntity = find_entity,
        .entityDecl = on_entity_declared,
        .attributeDecl = on_attribute_declared,
        .serror = on_error,
    };
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, xmlInitParser);
    at->parser = xmlCreateIOParserCtxt(&handler, at, feed, NULL, at, XML_CHAR_ENCODING_NONE);
    if (!at->parser) {
        smuck_check(at->error, SMUCK_ERROR_MEMORY);
        return;
    }
    /* With no entity declared, NOENT only makes those in an attribute arrive as their text. */
    xmlCtxtUseOptions(at->parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC);
    if (xmlParseDocument(at->parser) != 0 || at->depth != 0) {
        fail(at, SMUCK_ERROR_INPUT, "not well-formed XML");
    }
    xmlFreeDoc(at->parser->myDoc);
    xmlFreeParserCtxt(at->parser);
}

smuck_status xml_stream_read(const score_source *source, const xml_consumer *consumer,
                             smuck_error *error)
{
    xml_state at = {source, consumer, error, .room = malloc(sizeof *at.room)};
    if (!at.room) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    if (!xml_body_find(source, &at.body, error)) {
        parse(&at);
    }
    free(at.body.owned);
    free(at.room);
    return error->status;
}
