/** Numbers by name, for the few that a user has set. A zeroed list is empty. */
#ifndef SMUCK_NAMED_VALUES_H
#define SMUCK_NAMED_VALUES_H

#include <support/array.h>

typedef struct {
    char *name;
    double value;
} named_value;

typedef ARRAY(named_value) named_values;

static inline named_value *named_values_find(const named_values *list, const char *name)
{
    ARRAY_EACH (each, *list) {
        if (strcmp(each->name, name) == 0) {
            return each;
        }
    }
    return NULL;
}

/** False if memory ran out. */
static inline bool named_values_set(named_values *list, const char *name, double value)
{
    named_value *known = named_values_find(list, name);
    if (known) {
        known->value = value;
        return true;
    }
    char *copy = strdup(name);
    if (!copy || !ARRAY_PUSH(*list, (named_value){copy, value})) {
        free(copy);
        return false;
    }
    return true;
}

static inline void named_values_clear(named_values *list)
{
    ARRAY_EACH (each, *list) {
        free(each->name);
    }
    ARRAY_FREE(*list);
}

#endif
