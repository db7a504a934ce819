#include "text.h"

#include <glib.h>

#include <string.h>

static bool is_text(const midi_message *message)
{
    return message->status == MIDI_META && message->data[0] >= META_TEXT &&
           message->data[0] <= META_LAST_TEXT;
}

static size_t narrow_size(const midi_message *message)
{
    return message->size ? strnlen((const char *)message->bytes, message->size) : 0;
}

static bool is_utf16(const midi_message *message)
{
    return message->size % 2 == 0 && (midi_text_starts_with(message, "\xFF\xFE") ||
                                      midi_text_starts_with(message, "\xFE\xFF"));
}

static bool is_utf8(const midi_message *message)
{
    return g_utf8_validate_len((const char *)message->bytes, narrow_size(message), NULL);
}

bool midi_text_is_legacy(const midi_message *message)
{
    return is_text(message) && !is_utf16(message) && !is_utf8(message);
}

/** Whether it starts as a syllable in a code page may, and is UTF-8 by chance: one in 7 in GBK. */
static bool is_doubtful(const midi_message *message)
{
    return message->size > 0 && message->size <= 4 && message->bytes[0] >= 0xC2 &&
           message->bytes[0] < 0xE0;
}

smuck_status midi_encoding_choose(midi_encoding *encoding, const midi_message *messages,
                                  size_t count, const score_source *source, smuck_error *error)
{
    g_autoptr(GString) legacy = g_string_new("");
    const uint8_t *first = NULL;
    ptrdiff_t legacy_lead = 0;
    for (const midi_message *each = messages; count > 0; each++, count--) {
        if (midi_text_is_legacy(each)) {
            g_string_append_len(legacy, (const char *)each->bytes, (gssize)narrow_size(each));
            g_string_append_c(legacy, ' ');
            first = first ? first : each->bytes;
            legacy_lead++;
        } else {
            legacy_lead -= is_text(each) && is_doubtful(each);
        }
    }
    if (!first) {
        return SMUCK_OK;
    }
    encoding->takes_doubtful = legacy_lead > 0;
    encoding->page = code_page_choose(legacy->str, legacy->len, source->encoding, source->name,
                                      (size_t)(first - source->bytes), source->warnings, error);
    return encoding->page ? SMUCK_OK : error->status;
}

char *midi_text(const midi_message *message, midi_encoding encoding)
{
    const char *bytes = message->size ? (const char *)message->bytes : "";
    const size_t size = narrow_size(message);
    if (is_utf8(message) && !(encoding.takes_doubtful && is_doubtful(message))) {
        const size_t mark = midi_text_starts_with(message, "\xEF\xBB\xBF") ? 3 : 0;
        return g_strndup(bytes + mark, size - mark);
    }
    char *text = is_utf16(message)
                     ? g_convert(bytes, (gssize)message->size, "UTF-8", "UTF-16", NULL, NULL, NULL)
                 : encoding.page ? code_page_convert(encoding.page, bytes, size, NULL)
                                 : NULL;
    return text ? text : g_utf8_make_valid(bytes, (gssize)size);
}

bool midi_text_starts_with(const midi_message *message, const char *prefix)
{
    return message->size >= strlen(prefix) && memcmp(message->bytes, prefix, strlen(prefix)) == 0;
}

char *midi_trim_syllable(char *text)
{
    /* In karaoke files, a slash starts a line and a backslash a page. */
    const size_t lead = strspn(text, "\\/ \t\r\n");
    size_t size = strlen(text + lead);
    while (size > 0 && strchr("- \t\r\n", text[lead + size - 1])) {
        size--;
    }
    memmove(text, text + lead, size);
    text[size] = '\0';
    return text;
}
