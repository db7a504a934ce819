#include <support/printable.h>

#include <glib.h>

#include <stdbool.h>
#include <string.h>

static bool is_harmless(gunichar character)
{
    const bool reorders = (character >= 0x2028 && character <= 0x202E) ||
                          (character >= 0x2066 && character <= 0x2069);
    return g_unichar_validate(character) && !g_unichar_iscntrl(character) && !reorders;
}

static char *filter(const char *text, bool keep_lines, char *line, size_t size)
{
    size_t used = 0;
    while (*text) {
        const gunichar character = g_utf8_get_char_validated(text, -1);
        const size_t taken =
            g_unichar_validate(character) ? (size_t)g_unichar_to_utf8(character, NULL) : 1;
        if (used + taken >= size) {
            break;
        }
        if (is_harmless(character) || (keep_lines && character == '\n')) {
            memcpy(line + used, text, taken);
            used += taken;
        } else {
            line[used++] = g_ascii_isspace(*text) ? ' ' : '?';
        }
        text += taken;
    }
    line[used] = '\0';
    return line;
}

char *printable(const char *text, char *line, size_t size)
{
    return filter(text, false, line, size);
}

char *printable_lines(const char *text, char *lines, size_t size)
{
    return filter(text, true, lines, size);
}
