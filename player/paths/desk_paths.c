/* A desk's paths: its parameters, and for a desk of no playhead its curves. */
#include "targets.h"

#include <support/decimal.h>

#include <math.h>

/** A part's curves are its playhead's. */
static bool is_for_curves(const smuck_desk *desk, const char *name)
{
    return !desk->head && automation_claims(name) && !desk_instrument_has(desk, name);
}

smuck_status smuck_desk_set(smuck_desk *desk, const char *name, double value, smuck_error *error)
{
    return isfinite(value) && is_for_curves(desk, name)
               ? automation_set(desk_target(desk), name, NULL, value, error)
               : desk_set(desk, name, value, error);
}

smuck_status smuck_desk_set_text(smuck_desk *desk, const char *name, const char *text,
                                 smuck_error *error)
{
    double value = 0;
    if (decimal_parse(text, &value)) {
        return smuck_desk_set(desk, name, value, error);
    }
    return is_for_curves(desk, name) ? automation_set(desk_target(desk), name, text, 0, error)
                                     : desk_set_text(desk, name, text, error);
}

smuck_status smuck_desk_get(const smuck_desk *desk, const char *name, double *value,
                            smuck_error *error)
{
    return is_for_curves(desk, name) ? automation_get(desk->automation, name, value, error)
                                     : desk_get(desk, name, value, error);
}

char *smuck_desk_get_text(const smuck_desk *desk, const char *name, smuck_error *error)
{
    const smuck_instrument *instrument = desk->instrument;
    char *text = instrument && instrument->type.describe
                     ? instrument->type.describe(instrument->state, name)
                     : NULL;
    double value = 0;
    if (!text && !smuck_desk_get(desk, name, &value, error)) {
        text = strdup(decimal_exact(value).text);
        smuck_check(error, text ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    return text;
}
