#include <smuck/error.h>

#include <stdarg.h>
#include <stdio.h>

const char *smuck_status_text(smuck_status status)
{
    switch (status) {
    case SMUCK_OK:
        return "no error";
    case SMUCK_ERROR_MEMORY:
        return "out of memory";
    case SMUCK_ERROR_ARGUMENT:
        return "a value is out of range";
    case SMUCK_ERROR_INPUT:
        return "bad input";
    case SMUCK_ERROR_LIMIT:
        return "the input is too large";
    case SMUCK_ERROR_OVERFLOW:
        return "a time is too large or too finely divided to be held exactly";
    case SMUCK_ERROR_SYSTEM:
        return "the system refused";
    case SMUCK_ERROR_UNAVAILABLE:
        return "not available";
    }
    return "unknown error";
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
