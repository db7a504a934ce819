#include "report.h"

#include "progress.h"

#include <pthread.h>
#include <stdarg.h>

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
    snprintf(text, sizeof text, "smuck: %s\n", printable_lines(message, safe, sizeof safe));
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

static void report_line(void *context, const char *message)
{
    (void)context;
    report("%s", message);
}

const smuck_warnings reported_log = {report_line, NULL};
