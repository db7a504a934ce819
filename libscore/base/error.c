#include <smuck/error.h>

#include <stdarg.h>
#include <stdio.h>

const char *smuck_status_text(smuck_status status)
{
    static const char *const texts[] = {
        [SMUCK_OK] = "no error",
        [SMUCK_ERROR_MEMORY] = "out of memory",
        [SMUCK_ERROR_ARGUMENT] = "a value is out of range",
        [SMUCK_ERROR_INPUT] = "bad input",
        [SMUCK_ERROR_LIMIT] = "the input is too large",
        [SMUCK_ERROR_OVERFLOW] = "a time is too large or too finely divided to be held exactly",
        [SMUCK_ERROR_SYSTEM] = "the system refused",
        [SMUCK_ERROR_UNAVAILABLE] = "not available",
    };
    return (unsigned)status < sizeof texts / sizeof *texts ? texts[status] : "unknown error";
}

smuck_status smuck_fail(smuck_error *error, smuck_status status, const char *format, ...)
{
    if (error) {
        smuck_error fresh = {.status = status};
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
        va_end(arguments);
        *error = fresh;
    }
    return status;
}

smuck_status smuck_check(smuck_error *error, smuck_status status)
{
    return status ? smuck_fail(error, status, "%s", smuck_status_text(status)) : SMUCK_OK;
}

void smuck_warn(const smuck_warnings *warnings, const char *format, ...)
{
    if (warnings && warnings->warn) {
        smuck_error text;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text.message, sizeof text.message, format, arguments);
        va_end(arguments);
        warnings->warn(warnings->context, text.message);
    }
}
