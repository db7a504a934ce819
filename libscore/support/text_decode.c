#include <support/array.h>
#include <support/input_file.h>

#include <glib.h>

/** The wide encoding that the first bytes show, or null. Without a mark, ASCII must come first. */
static const char *wide_encoding(const uint8_t *bytes, size_t size)
{
    if (size >= 4 && bytes[0] && !bytes[2] && !bytes[3] && (!bytes[1] || bytes[1] == 0xFE)) {
        return "UTF-32LE";
    }
    if (size >= 4 && !bytes[0] && !bytes[1] && bytes[3]) {
        return "UTF-32BE";
    }
    if (size >= 2 && ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]))) {
        return "UTF-16LE";
    }
    if (size >= 2 && ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]))) {
        return "UTF-16BE";
    }
    return NULL;
}

/** A copy without a byte-order mark, and with LF line ends. */
static char *tidy_copy(const char *text, size_t size)
{
    char *copy = malloc(size + 1);
    if (!copy) {
        return NULL;
    }
    size_t kept = 0;
    for (size_t i = size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; i < size; i++) {
        if (text[i] != '\r') {
            copy[kept++] = text[i];
        } else if (i + 1 == size || text[i + 1] != '\n') {
            copy[kept++] = '\n';
        }
    }
    copy[kept] = '\0';
    return copy;
}

/** Keeps what is UTF-8, as in a file that two editors have saved, and reads the rest as legacy. */
static char *convert_legacy(const char *text, size_t size, size_t *converted_size)
{
    GIConv converter = g_iconv_open("UTF-8", "WINDOWS-1252");
    if ((intptr_t)converter == -1) {
        return NULL;
    }
    GString *out = g_string_sized_new(size);
    const char *end = text + size;
    bool is_text = true;
    for (const char *flaw = NULL; is_text && text < end; text = flaw + (flaw < end)) {
        const bool is_valid = g_utf8_validate_len(text, (size_t)(end - text), &flaw);
        g_string_append_len(out, text, flaw - text);
        g_autofree char *letter =
            is_valid ? NULL : g_convert_with_iconv(flaw, 1, converter, NULL, NULL, NULL);
        is_text = is_valid || (letter && letter[0]);
        g_string_append(out, letter ? letter : "");
    }
    g_iconv_close(converter);
    *converted_size = out->len;
    return g_string_free(out, !is_text);
}

char *text_decode(const uint8_t *bytes, size_t size, const char *name,
                  const smuck_warnings *warnings, smuck_error *error)
{
    const char *text = size ? (const char *)bytes : "";
    const char *encoding = wide_encoding(bytes, size);
    const char *flaw = NULL;
    const bool legacy = !encoding && !g_utf8_validate_len(text, size, &flaw);
    g_autofree char *converted = NULL;
    if (encoding || legacy) {
        converted = legacy ? convert_legacy(text, size, &size)
                           : g_convert(text, (gssize)size, "UTF-8", encoding, NULL, &size, NULL);
        if (!converted || memchr(converted, 0, size)) {
            if (legacy && !*flaw) {
                smuck_fail(error, SMUCK_ERROR_INPUT,
                           "%s: byte %td: a NUL, so this is not text in any known encoding", name,
                           flaw - text);
            } else {
                smuck_fail(error, SMUCK_ERROR_INPUT, "%s: not text in any known encoding", name);
            }
            return NULL;
        }
    }
    if (legacy) {
        smuck_warn(warnings, "%s: byte %td: not UTF-8, so read as Windows-1252", name, flaw - text);
    }
    char *result = tidy_copy(converted ? converted : text, size);
    if (!result) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return result;
}
