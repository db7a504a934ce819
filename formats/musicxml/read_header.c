/* Title, composer and rights. What is printed on the page stands in for what is not stated. */
#include "reader.h"

#include <glib.h>

static void set_field(reader *in, smuck_score_field field, const char *text)
{
    if (text[0]) {
        reader_check(in, smuck_score_set(in->score, field, text));
    }
}

/** Adds `text` after what the field has, unless that is already longer than any real title. */
static void add_to_field(reader *in, smuck_score_field field, const char *joint, const char *text)
{
    enum { LONG_ENOUGH = 4096 };
    const char *old = smuck_score_get(in->score, field);
    if (text[0] && strnlen(old, LONG_ENOUGH) < LONG_ENOUGH && strcmp(old, text) != 0) {
        g_autofree char *joined = g_strconcat(old, old[0] ? joint : "", text, NULL);
        set_field(in, field, joined);
    }
}

static void read_identification(reader *in, const xml_element *element)
{
    XML_EACH (child, element) {
        if (xml_is(child, "rights")) {
            add_to_field(in, SMUCK_SCORE_RIGHTS, "\n", child->text);
        } else if (xml_is(child, "creator") &&
                   (xml_says(child, "type", "composer") || xml_says(child, "type", ""))) {
            add_to_field(in, SMUCK_SCORE_COMPOSER, ", ", child->text);
        } else if (xml_is(child, "creator") && child->text[0]) {
            in->score->unread |= UNREAD_CREATORS;
        }
    }
    g_strlcpy(in->software, xml_text(xml_child(element, "encoding"), "software"),
              sizeof in->software);
    XML_EACH (field, xml_child(element, "miscellaneous")) {
        if (xml_says(field, "name", "description")) {
            set_field(in, SMUCK_SCORE_TEXT, field->text);
        }
    }
}

static void read_credit(reader *in, const xml_element *element)
{
    static const char *const types[] = {
        [SMUCK_SCORE_TITLE] = "title",
        [SMUCK_SCORE_COMPOSER] = "composer",
        [SMUCK_SCORE_RIGHTS] = "rights",
    };
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (!in->score->fields[i] && strcmp(xml_text(element, "credit-type"), types[i]) == 0) {
            set_field(in, (smuck_score_field)i, xml_text(element, "credit-words"));
        }
    }
}

void read_header(reader *in, const xml_element *element)
{
    if (xml_is(element, "work")) {
        add_to_field(in, SMUCK_SCORE_TITLE, ": ", xml_text(element, "work-title"));
    } else if (xml_is(element, "movement-title")) {
        add_to_field(in, SMUCK_SCORE_TITLE, ": ", element->text);
    } else if (xml_is(element, "identification")) {
        read_identification(in, element);
    } else {
        read_credit(in, element);
    }
}
