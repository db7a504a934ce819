#include "text.h"

#include <glib.h>

#include <string.h>

/** What the text that is not Unicode looks like, over a whole file. */
typedef struct {
    size_t high_bytes;
    size_t high_in_runs; /**< Those that follow another. */
    size_t kana;
    bool breaks_shift_jis;
} text_survey;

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

static bool is_between(uint8_t byte, uint8_t least, uint8_t most)
{
    return byte >= least && byte <= most;
}

static void survey_text(text_survey *survey, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        survey->high_bytes += bytes[i] > 0x7F;
        survey->high_in_runs += i > 0 && bytes[i] > 0x7F && bytes[i - 1] > 0x7F;
    }
    for (size_t i = 0; i < size; i++) {
        if (is_between(bytes[i], 0x81, 0x9F) || is_between(bytes[i], 0xE0, 0xFC)) {
            const bool is_pair = i + 1 < size && is_between(bytes[i + 1], 0x40, 0xFC);
            /* Rows 0x82 and 0x83 are the kana; in Windows-1252 they are signs that nobody types. */
            survey->kana += is_pair && is_between(bytes[i], 0x82, 0x83);
            survey->breaks_shift_jis |= !is_pair;
            i++;
        }
    }
}

const char *midi_guess_encoding(const midi_message *messages, size_t count,
                                const score_source *source)
{
    text_survey survey = {0};
    const midi_message *first = NULL;
    for (size_t i = 0; i < count; i++) {
        const midi_message *message = &messages[i];
        if (is_text(message) && !is_utf16(message) && !is_utf8(message)) {
            survey_text(&survey, message->bytes, narrow_size(message));
            first = first ? first : message;
        }
    }
    /* Cyrillic words are all high bytes, while Latin accents mostly stand alone. */
    const bool is_cyrillic =
        survey.high_in_runs >= 3 && survey.high_in_runs * 2 >= survey.high_bytes;
    const char *encoding = survey.kana > 0 && !survey.breaks_shift_jis ? "CP932"
                           : is_cyrillic                               ? "Windows-1251"
                                                                       : "Windows-1252";
    if (first) {
        smuck_warn(source->warnings, "%s: byte %td: text is not UTF-8, so read as %s", source->name,
                   first->bytes - source->bytes, encoding);
    }
    return encoding;
}

char *midi_text(const midi_message *message, const char *encoding)
{
    const char *bytes = message->size ? (const char *)message->bytes : "";
    const gssize size = (gssize)narrow_size(message);
    if (is_utf8(message)) {
        const size_t mark = midi_text_starts_with(message, "\xEF\xBB\xBF") ? 3 : 0;
        return g_strndup(bytes + mark, (size_t)size - mark);
    }
    char *text = is_utf16(message)
                     ? g_convert(bytes, (gssize)message->size, "UTF-8", "UTF-16", NULL, NULL, NULL)
                     : g_convert(bytes, size, "UTF-8", encoding, NULL, NULL, NULL);
    return text ? text : g_utf8_make_valid(bytes, size);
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
