#include "report.h"

#include "progress.h"

#include <glib.h>

#include <pthread.h>
#include <stdarg.h>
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

static pthread_mutex_t diversion_lock = PTHREAD_MUTEX_INITIALIZER;
static smuck_warnings diversion;

void report_divert(void (*take)(void *context, const char *text), void *context)
{
    pthread_mutex_lock(&diversion_lock);
    diversion = (smuck_warnings){take, context};
    pthread_mutex_unlock(&diversion_lock);
}

void report(const char *format, ...)
{
    char message[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char safe[sizeof message];
    char text[sizeof message + sizeof "smuck: \n"];
    snprintf(text, sizeof text, "smuck: %s\n", filter(message, true, safe, sizeof safe));
    pthread_mutex_lock(&diversion_lock);
    const smuck_warnings taker = diversion;
    if (taker.warn) {
        taker.warn(taker.context, text);
    }
    pthread_mutex_unlock(&diversion_lock);
    if (!taker.warn) {
        flockfile(stderr);
        progress_clear();
        fputs(text, stderr);
        funlockfile(stderr);
    }
}

static void report_warning(void *context, const char *message)
{
    (void)context;
    char line[sizeof(smuck_error)];
    report("warning: %s", printable(message, line, sizeof line));
}

const smuck_warnings reported_warnings = {report_warning, NULL};
