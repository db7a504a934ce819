#include <score/sink.h>

#include <glib.h>

#include <stdarg.h>
#include <stdio.h>

void sink_bytes(score_sink *sink, const void *bytes, size_t size)
{
    if (!ARRAY_RESERVE(sink->bytes, sink->bytes.count + size)) {
        sink->out_of_memory = true;
    } else if (size > 0) {
        memcpy(sink->bytes.items + sink->bytes.count, bytes, size);
        sink->bytes.count += size;
    }
}

void sink_text(score_sink *sink, const char *text)
{
    sink_bytes(sink, text, strlen(text));
}

void sink_integer(score_sink *sink, int64_t value)
{
    char digits[20];
    size_t first = sizeof digits;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do {
        digits[--first] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (value < 0) {
        digits[--first] = '-';
    }
    sink_bytes(sink, digits + first, sizeof digits - first);
}

void sink_format(score_sink *sink, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (size < 0) {
        sink->out_of_memory = true;
        return;
    }
    sink_bytes(sink, text, (size_t)size);
    free(text);
}

static bool is_plain_in_xml(char byte)
{
    return byte >= ' ' && byte <= '~' && byte != '<' && byte != '>' && byte != '&' && byte != '"';
}

/** Writes the letter at the start of `text`, and returns its size. */
static size_t put_xml_letter(score_sink *sink, const char *text)
{
    const gunichar letter = g_utf8_get_char_validated(text, -1);
    const bool is_valid = g_unichar_validate(letter);
    const size_t size = is_valid ? (size_t)g_unichar_to_utf8(letter, NULL) : 1;
    if (letter == '<' || letter == '>' || letter == '&' || letter == '"' || letter == '\n') {
        sink_format(sink, "&#%u;", letter);
    } else if (!is_valid || g_unichar_iscntrl(letter) || letter == 0xFFFE || letter == 0xFFFF) {
        sink_text(sink, " ");
    } else {
        sink_bytes(sink, text, size);
    }
    return size;
}

size_t sink_xml_text(score_sink *sink, const char *text, size_t most)
{
    size_t count = 0;
    while (*text && count < most) {
        size_t plain = 0;
        while (count + plain < most && is_plain_in_xml(text[plain])) {
            plain++;
        }
        sink_bytes(sink, text, plain);
        text += plain ? plain : put_xml_letter(sink, text);
        count += plain ? plain : 1;
    }
    return count;
}

void sink_lose(score_sink *sink, const char *what)
{
    ARRAY_EACH (loss, sink->losses) {
        if (strcmp(*loss, what) == 0) {
            return;
        }
    }
    sink->out_of_memory |= !ARRAY_PUSH(sink->losses, what);
}

void sink_free(score_sink *sink)
{
    ARRAY_FREE(sink->bytes);
    ARRAY_FREE(sink->losses);
}
