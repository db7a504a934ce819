/* Titles and credits. What is printed on the page stands in for what is not stated. */
#include "reader.h"

#include <glib.h>

/** The field for the type of a creator or a credit, or -1. */
static int field_of(const char *type)
{
    static const struct {
        const char *type;
        smuck_score_field field;
    } rows[] = {
        {"title", SMUCK_SCORE_TITLE},           {"composer", SMUCK_SCORE_COMPOSER},
        {"rights", SMUCK_SCORE_RIGHTS},         {"lyricist", SMUCK_SCORE_LYRICIST},
        {"poet", SMUCK_SCORE_LYRICIST},         {"librettist", SMUCK_SCORE_LYRICIST},
        {"lyrics", SMUCK_SCORE_LYRICIST},       {"words", SMUCK_SCORE_LYRICIST},
        {"translator", SMUCK_SCORE_TRANSLATOR}, {"arranger", SMUCK_SCORE_ARRANGER},
        {"source", SMUCK_SCORE_SOURCE},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (g_ascii_strcasecmp(type, rows[i].type) == 0) {
            return (int)rows[i].field;
        }
    }
    return -1;
}

static void set_field(reader *in, int field, const char *text)
{
    if (text[0]) {
        reader_check(in, text_assign(&in->score->fields[field], text));
    }
}

/** Adds `text` after what the field has, unless that is already longer than any real title. */
static void add_to_field(reader *in, int field, const char *joint, const char *text)
{
    enum { LONG_ENOUGH = 4096 };
    const char *old = smuck_score_get(in->score, (smuck_score_field)field);
    if (text[0] && strnlen(old, LONG_ENOUGH) < LONG_ENOUGH && strcmp(old, text) != 0) {
        g_autofree char *joined = g_strconcat(old, old[0] ? joint : "", text, NULL);
        set_field(in, field, joined);
    }
}

static void read_creator(reader *in, const xml_element *element)
{
    const char *type = xml_get(element, "type");
    const int field = type[0] ? field_of(type) : SMUCK_SCORE_COMPOSER;
    if (field > SMUCK_SCORE_TITLE) {
        add_to_field(in, field, ", ", element->text);
    } else if (element->text[0]) {
        g_autofree char *line = g_strconcat(type, ": ", element->text, NULL);
        add_to_field(in, SCORE_OTHER_CREATORS, "\n", g_strdelimit(line, "\n", ' '));
    }
}

static void read_identification(reader *in, const xml_element *element)
{
    XML_EACH (child, element) {
        if (xml_is(child, "rights")) {
            add_to_field(in, SMUCK_SCORE_RIGHTS, "\n", child->text);
        } else if (xml_is(child, "creator")) {
            read_creator(in, child);
        }
    }
    set_field(in, SMUCK_SCORE_SOURCE, xml_text(element, "source"));
    g_strlcpy(in->software, xml_text(xml_child(element, "encoding"), "software"),
              sizeof in->software);
    XML_EACH (field, xml_child(element, "miscellaneous")) {
        if (xml_says(field, "name", "description")) {
            set_field(in, SMUCK_SCORE_TEXT, field->text);
        }
    }
}

/** Its words come in several pieces where the font changes. */
static void read_credit(reader *in, const xml_element *element)
{
    const int field = field_of(xml_text(element, "credit-type"));
    if (field >= 0 && !in->score->fields[field]) {
        XML_EACH (child, element) {
            add_to_field(in, field, " ", xml_is(child, "credit-words") ? child->text : "");
        }
    }
}

static void read_work(reader *in, const xml_element *element)
{
    const xml_element *opus = xml_child(element, "opus");
    add_to_field(in, SMUCK_SCORE_TITLE, ": ", xml_text(element, "work-title"));
    set_field(in, SCORE_OPUS_LINK, xml_get(opus, "href"));
    set_field(in, SMUCK_SCORE_OPUS, xml_get(opus, "title"));
    set_field(in, SMUCK_SCORE_OPUS, xml_text(element, "work-number"));
}

void read_header(reader *in, const xml_element *element)
{
    if (xml_is(element, "work")) {
        read_work(in, element);
    } else if (xml_is(element, "movement-number")) {
        set_field(in, SMUCK_SCORE_MOVEMENT_NUMBER, element->text);
    } else if (xml_is(element, "movement-title")) {
        set_field(in, SCORE_WORK_TITLE, smuck_score_get(in->score, SMUCK_SCORE_TITLE));
        set_field(in, SCORE_MOVEMENT_TITLE, element->text);
        add_to_field(in, SMUCK_SCORE_TITLE, ": ", element->text);
    } else if (xml_is(element, "identification")) {
        read_identification(in, element);
    } else {
        read_credit(in, element);
    }
}
