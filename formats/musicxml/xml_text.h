/** From the bytes of an XML file, as programs and people save them, to text that a parser takes. */
#ifndef SMUCK_XML_TEXT_H
#define SMUCK_XML_TEXT_H

#include <score/source.h>

/** UTF-8, from just after the XML declaration. */
typedef struct {
    const char *start;
    size_t size;
    int lines_before;   /**< What was passed over, so that places can be given as in the file. */
    int columns_before; /**< On the first line that is left. */
    char *owned;        /**< Free this. Null if the text lies in the source's own bytes. */
} xml_body;

/** Whether the first thing in the source, in any encoding, is a `<`. */
bool xml_sniff(const score_source *source);

smuck_status xml_body_find(const score_source *source, xml_body *body, smuck_error *error);

#endif
