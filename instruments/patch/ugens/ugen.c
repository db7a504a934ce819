#include "ugen.h"

#include <support/array.h>

static const ugen *const lists[] = {
    ugens_oscillators, ugens_band_limited, ugens_noises,     ugens_envelopes, ugens_triggers,
    ugens_filters,     ugens_delays,       ugens_arithmetic, ugens_buffers,
};

const char *const ugen_interpolations[] = {"none", "linear", "cubic", NULL};

const ugen *ugen_at(size_t index)
{
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const ugen *each = lists[i]; each->name; each++) {
            if (index-- == 0) {
                return each;
            }
        }
    }
    return NULL;
}

const char *ugen_short_name(const char *name)
{
    static const char prefix[] = "flock.ugen.";
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : name;
}

const ugen *ugen_find(const char *name)
{
    name = ugen_short_name(name);
    name = strcmp(name, "env.simpleASR") == 0 ? "asr" : name; /* Its name in early Flocking. */
    const ugen *each = NULL;
    for (size_t i = 0; (each = ugen_at(i)) && strcmp(each->name, name) != 0; i++) {
    }
    return each;
}

int ugen_input_count(const ugen *type)
{
    int count = 0;
    while (count < MAX_INPUTS && type->inputs[count].name) {
        count++;
    }
    return count;
}
