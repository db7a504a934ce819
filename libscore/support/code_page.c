#include <support/code_page.h>

#include <support/array.h>

#include <glib.h>

#include <errno.h>

struct code_page {
    GIConv converter;
    char *name;
    bool keeps_utf8;
    int first_lacked; /**< A byte, or -1. */
};

/** Text that goes by one of these names was mostly saved on Windows, which adds letters to each. */
static const char *widen(const char *name)
{
    static const char *const names[][6] = {
        {"Windows-1252", "CP1252", "ISO-8859-1", "Latin1", "Latin-1"},
        {"CP932", "Shift_JIS", "Shift-JIS", "ShiftJIS", "SJIS"},
        {"GB18030", "GBK", "GB2312"},
        {"CP949", "EUC-KR", "KS_C_5601-1987"},
    };
    for (size_t row = 0; row < COUNT_OF(names); row++) {
        for (const char *const *each = names[row]; *each; each++) {
            if (g_ascii_strcasecmp(name, *each) == 0) {
                return names[row][0];
            }
        }
    }
    return name;
}

code_page *code_page_open(const char *name)
{
    name = widen(name);
    /* To iconv, no name means the locale's encoding, and a slash starts options. */
    if (!g_ascii_isalnum(name[0]) || strchr(name, '/')) {
        return NULL;
    }
    const code_page page = {g_iconv_open("UTF-8", name), g_strdup(name),
                            strcmp(name, "Windows-1252") == 0, -1};
    if ((intptr_t)page.converter == -1) {
        g_free(page.name);
        return NULL;
    }
    return g_memdup2(&page, sizeof page);
}

void code_page_close(code_page *page, const char *name, const smuck_warnings *warnings)
{
    if (!page) {
        return;
    }
    if (page->first_lacked >= 0) {
        smuck_warn(warnings, "%s: the byte 0x%02X is no letter in %s, and is read as \uFFFD", name,
                   (unsigned)page->first_lacked, page->name);
    }
    g_iconv_close(page->converter);
    g_free(page->name);
    g_free(page);
}

static code_page *open_or_fail(const char *name, smuck_error *error)
{
    code_page *page = code_page_open(name);
    if (!page) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                   "unknown encoding '%s'; try windows-1252, windows-1250, windows-1251, gbk, "
                   "big5, shift-jis or euc-kr, or another that 'iconv -l' lists",
                   name);
    }
    return page;
}

smuck_status code_page_check(const char *name, smuck_error *error)
{
    code_page *page = name ? open_or_fail(name, error) : NULL;
    const smuck_status status = name && !page ? SMUCK_ERROR_ARGUMENT : SMUCK_OK;
    code_page_close(page, "", NULL);
    return status;
}

code_page *code_page_choose(const char *text, size_t size, const char *given, const char *name,
                            size_t offset, const smuck_warnings *warnings, smuck_error *error)
{
    code_page *page = open_or_fail(given ? given : code_page_detect(text, size, warnings), error);
    if (page && !given) {
        smuck_warn(warnings,
                   "%s: byte %zu: text is not UTF-8, so read as %s; --encoding NAME overrules this",
                   name, offset, page->name);
    }
    return page;
}

/** Converts up to the first byte that the code page lacks, and returns how many came before it. */
static size_t convert_some(code_page *page, const char *text, size_t size, GString *out)
{
    /* iconv does not write to its input, but does not say so. */
    char *in = NULL;
    memcpy(&in, &text, sizeof in);
    size_t left = size;
    for (bool is_full = true; is_full;) {
        char block[256];
        char *end = block;
        size_t room = sizeof block / 2;
        is_full = g_iconv(page->converter, &in, &left, &end, &room) == (size_t)-1 && errno == E2BIG;
        if (!is_full) {
            /* Some converters hold a letter back, in case an accent follows. */
            room += sizeof block / 2;
            g_iconv(page->converter, NULL, NULL, &end, &room);
        }
        g_string_append_len(out, block, end - block);
    }
    return size - left;
}

char *code_page_convert(code_page *page, const char *text, size_t size, size_t *converted_size)
{
    GString *out = g_string_sized_new(size);
    for (const char *end = text + size; text < end;) {
        const char *stop = end;
        if (page->keeps_utf8) {
            const bool is_valid = g_utf8_validate_len(text, (size_t)(end - text), &stop);
            g_string_append_len(out, text, stop - text);
            text = stop;
            stop += !is_valid;
        }
        text += convert_some(page, text, (size_t)(stop - text), out);
        if (text < stop) {
            page->first_lacked = page->first_lacked < 0 ? (uint8_t)*text : page->first_lacked;
            g_string_append(out, "\uFFFD");
            text++;
        }
    }
    if (converted_size) {
        *converted_size = out->len;
    }
    return g_string_free(out, false);
}
