#include "report.h"

#include "progress.h"

#include <support/monotonic.h>

#include <glib.h>

#include <pthread.h>
#include <stdarg.h>

enum { MAX_MESSAGE = 4096, MAX_HELD_BYTES = 1 << 16 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static GString *held;
static char latest[MAX_MESSAGE + sizeof "smuck: \n"];
static double latest_time;

void report_hold(bool holds)
{
    pthread_mutex_lock(&lock);
    if (held) {
        fputs(held->str, stderr);
        g_string_free(held, true);
    }
    held = holds ? g_string_new("") : NULL;
    latest[0] = '\0';
    pthread_mutex_unlock(&lock);
}

char *report_latest(double seconds)
{
    pthread_mutex_lock(&lock);
    char *text = g_strdup(held && monotonic_time() < latest_time + seconds ? latest : "");
    pthread_mutex_unlock(&lock);
    return text;
}

void report(const char *format, ...)
{
    char message[MAX_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char safe[sizeof message];
    char text[sizeof latest];
    snprintf(text, sizeof text, "smuck: %s\n", printable_lines(message, safe, sizeof safe));
    pthread_mutex_lock(&lock);
    g_strlcpy(latest, text, sizeof latest);
    latest_time = monotonic_time();
    const bool is_held = held;
    if (is_held && held->len < MAX_HELD_BYTES) {
        g_string_append(held, text);
    }
    pthread_mutex_unlock(&lock);
    if (!is_held) {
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

static void report_line(void *context, const char *message)
{
    (void)context;
    report("%s", message);
}

const smuck_warnings reported_log = {report_line, NULL};
