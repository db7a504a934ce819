#include <support/array.h>
#include <support/code_page.h>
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

/** UTF-8 to g_free(), whose size replaces `*size`; or null. `flaw` is the first bad byte. */
static char *convert_narrow(const char *text, size_t *size, const char *flaw, const char *name,
                            const char *encoding, const smuck_warnings *warnings,
                            smuck_error *error)
{
    const char *nul = memchr(text, 0, *size);
    if (nul) {
        smuck_fail(error, SMUCK_ERROR_INPUT,
                   "%s: byte %td: a NUL, so this is not text in any known encoding", name,
                   nul - text);
        return NULL;
    }
    code_page *page =
        code_page_choose(text, *size, encoding, name, (size_t)(flaw - text), warnings, error);
    const size_t mark = *size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    char *converted = page ? code_page_convert(page, text + mark, *size - mark, size) : NULL;
    code_page_close(page, name, warnings);
    return converted;
}

static char *convert_wide(const char *text, size_t *size, const char *name, const char *encoding,
                          smuck_error *error)
{
    char *converted = g_convert(text, (gssize)*size, "UTF-8", encoding, NULL, size, NULL);
    if (!converted || memchr(converted, 0, *size)) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: not text in any known encoding", name);
        g_clear_pointer(&converted, g_free);
    }
    return converted;
}

char *text_decode(const uint8_t *bytes, size_t size, const char *name, const char *encoding,
                  const smuck_warnings *warnings, smuck_error *error)
{
    const char *text = size ? (const char *)bytes : "";
    const char *wide = wide_encoding(bytes, size);
    const char *flaw = NULL;
    g_autofree char *converted = NULL;
    if (wide || !g_utf8_validate_len(text, size, &flaw)) {
        converted = wide ? convert_wide(text, &size, name, wide, error)
                         : convert_narrow(text, &size, flaw, name, encoding, warnings, error);
        if (!converted) {
            return NULL;
        }
    }
    char *result = tidy_copy(converted ? converted : text, size);
    if (!result) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return result;
}
