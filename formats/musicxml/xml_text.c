/* Editors change a file's encoding and leave its declaration, so the bytes are believed first. */
#include "xml_text.h"

#include <support/code_page.h>
#include <support/input_file.h>

#include <glib.h>

#include <stdlib.h>
#include <string.h>

enum { LONGEST_DECLARATION = 200 };

bool xml_sniff(const score_source *source)
{
    static const char padding[] = " \t\r\n\xEF\xBB\xBF\xFE\xFF";
    size_t first = 0;
    while (first < source->size && memchr(padding, source->bytes[first], sizeof padding)) {
        first++;
    }
    return first < source->size && source->bytes[first] == '<';
}

/** Whether a byte is a control character that XML forbids, or is not ASCII. */
static bool is_special(uint8_t byte)
{
    return ((int8_t)byte < ' ') & (byte != '\t') & (byte != '\n') & (byte != '\r');
}

static bool is_forbidden(uint8_t byte)
{
    return byte < ' ' && is_special(byte);
}

/** The offset of the first byte from `from` on that is forbidden or not ASCII, or else the size. */
static size_t skip_plain_ascii(const xml_body *body, size_t from)
{
    enum { BLOCK = 256 };
    const uint8_t *bytes = (const uint8_t *)body->start;
    /* With no branch inside a block, the compiler tests many bytes at once. */
    for (; from + BLOCK <= body->size && !is_special(bytes[from]); from += BLOCK) {
        uint8_t special = 0;
        for (size_t i = 0; i < BLOCK; i++) {
            special |= is_special(bytes[from + i]);
        }
        if (special) {
            break;
        }
    }
    while (from < body->size && !is_special(bytes[from])) {
        from++;
    }
    return from;
}

typedef enum { TEXT_CLEAN, TEXT_WITH_CONTROLS, TEXT_NOT_UTF8 } text_quality;

static text_quality inspect(const xml_body *body)
{
    text_quality quality = TEXT_CLEAN;
    for (size_t at = skip_plain_ascii(body, 0); at < body->size; at = skip_plain_ascii(body, at)) {
        const char *here = body->start + at;
        if (is_forbidden((uint8_t)*here)) {
            quality = TEXT_WITH_CONTROLS;
        } else if (g_utf8_get_char_validated(here, (gssize)(body->size - at)) > 0x10FFFF) {
            return TEXT_NOT_UTF8;
        }
        at += (size_t)(g_utf8_next_char(here) - here);
    }
    return quality;
}

/** The code page that the text declares, or null. */
static code_page *open_declared(const xml_body *body)
{
    char head[LONGEST_DECLARATION] = "";
    memcpy(head, body->start, MIN(body->size, sizeof head - 1));
    head[strcspn(head, ">")] = '\0';
    char *name = strstr(head, "encoding");
    if (!name) {
        return NULL;
    }
    name += strlen("encoding");
    name += strspn(name, " \t=\"'");
    name[strspn(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-_")] = '\0';
    /* Of text that is not, these say only that its writer knew of no other. */
    const bool is_false = g_ascii_strncasecmp(name, "UTF", 3) == 0 || strcasestr(name, "ASCII");
    return is_false ? NULL : code_page_open(name);
}

static smuck_status convert(const score_source *source, xml_body *body, smuck_error *error)
{
    size_t size = 0;
    code_page *declared = source->encoding ? NULL : open_declared(body);
    char *text = declared ? code_page_convert(declared, body->start, body->size, &size) : NULL;
    code_page_close(declared, source->name, source->warnings);
    if (!text) {
        text = text_decode(source->bytes, source->size, source->name, source->encoding,
                           source->warnings, error);
        size = text ? strlen(text) : 0;
    }
    *body = (xml_body){.start = text, .size = size, .owned = text};
    return text ? SMUCK_OK : error->status;
}

static smuck_status blank_controls(const score_source *source, xml_body *body, smuck_error *error)
{
    if (!body->owned) {
        body->owned = malloc(body->size);
        if (!body->owned) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
        body->start = memcpy(body->owned, body->start, body->size);
    }
    size_t line = 1;
    bool warned = false;
    for (char *at = body->owned; at < body->owned + body->size; at++) {
        line += *at == '\n';
        if (is_forbidden((uint8_t)*at)) {
            *at = ' ';
            if (!warned) {
                smuck_warn(source->warnings, "%s:%zu: a control character is read as a space",
                           source->name, line);
            }
            warned = true;
        }
    }
    return SMUCK_OK;
}

static bool starts_with(const xml_body *body, const char *text)
{
    return body->size >= strlen(text) && memcmp(body->start, text, strlen(text)) == 0;
}

static void pass_over(xml_body *body, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        body->lines_before += body->start[i] == '\n';
        body->columns_before = body->start[i] == '\n' ? 0 : body->columns_before + 1;
    }
    body->start += count;
    body->size -= count;
}

static void pass_declaration(const score_source *source, xml_body *body)
{
    while (starts_with(body, "\xEF\xBB\xBF")) {
        body->start += 3;
        body->size -= 3;
    }
    const char *first = body->start;
    while (body->size > 0 && g_ascii_isspace(body->start[0])) {
        pass_over(body, 1);
    }
    const char *end = memmem(body->start, MIN(body->size, LONGEST_DECLARATION), "?>", 2);
    if (!end || !starts_with(body, "<?xml") || !g_ascii_isspace(body->start[5])) {
        return;
    }
    if (body->start != first) {
        smuck_warn(source->warnings, "%s:1:1: blank space before the XML declaration is skipped",
                   source->name);
    }
    pass_over(body, (size_t)(end + 2 - body->start));
}

smuck_status xml_body_find(const score_source *source, xml_body *body, smuck_error *error)
{
    *body =
        (xml_body){.start = source->size ? (const char *)source->bytes : "", .size = source->size};
    const bool wide = memchr(body->start, 0, MIN(body->size, 4));
    text_quality quality = wide ? TEXT_NOT_UTF8 : inspect(body);
    if (quality == TEXT_NOT_UTF8) {
        if (convert(source, body, error)) {
            return error->status;
        }
        quality = inspect(body);
    }
    if (quality == TEXT_WITH_CONTROLS && blank_controls(source, body, error)) {
        return error->status;
    }
    pass_declaration(source, body);
    return SMUCK_OK;
}
