#include "balance.h"

#include "casting.h"

#include <support/decimal.h>

#include <stdio.h>

const option_group balance_options = {
    "Mix (a PART is a number from 0, or a name)",
    (const option[]){
        {"solo", "PART,...", "play only these parts"},
        {"mute", "PART,...", "leave these parts out"},
        {"gain", "[PART=]G", "from 0 to 4"},
        {"pan", "[PART=]P", "from -1 (left) to 1 (right)"},
        {"reverb", "[PART=]R", "from 0 to 1"},
        {"set", "PATH=VALUE", "set any parameter, such as 0.detune=-0.1"},
        {0},
    },
};

static const struct {
    const char *name;
    double least;
    double most;
} levels[] = {{"gain", 0, 4}, {"pan", -1, 1}, {"reverb", 0, 1}};

typedef struct {
    char *path;
    char *value;
} assignment;

typedef struct {
    accessory accessory;
    ARRAY(assignment) assignments;
} balance;

static smuck_status assign(balance *self, const char *part, const char *name, const char *value,
                           smuck_error *error)
{
    assignment made = {NULL, strdup(value)};
    if (asprintf(&made.path, "%s%s%s", part, *part ? "." : "", name) < 0) {
        made.path = NULL;
    }
    if (!made.path || !made.value || !ARRAY_PUSH(self->assignments, made)) {
        free(made.path);
        free(made.value);
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    return SMUCK_OK;
}

/** A name may have a comma in it, so the whole list is tried as one name first. */
static smuck_status switch_on(balance *self, const smuck_score *score, const char *name,
                              const char *parts, smuck_error *error)
{
    const bool is_one = !part_check(score, parts, NULL);
    smuck_status status = SMUCK_OK;
    for (const char *next = parts; !status && *next;) {
        const size_t size = is_one ? strlen(next) : strcspn(next, ",");
        char part[128];
        snprintf(part, sizeof part, "%.*s", (int)size, next);
        status = part_check(score, part, error);
        status = status || !*part ? status : assign(self, part, name, "1", error);
        next += size + (next[size] == ',');
    }
    return status;
}

static smuck_status take_option(balance *self, const smuck_score *score, const char *name,
                                const char *text, smuck_error *error)
{
    const part_value split = part_value_of(text);
    if (strcmp(name, "solo") == 0 || strcmp(name, "mute") == 0) {
        return switch_on(self, score, name, text, error);
    }
    if (strcmp(name, "set") == 0) {
        return split.part[0] ? assign(self, "", split.part, split.value, error)
                             : smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                                          "--set takes PATH=VALUE, not '%s'", text);
    }
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        double level = 0;
        if (strcmp(name, levels[i].name) != 0) {
            continue;
        }
        if (!decimal_parse(split.value, &level) || level < levels[i].least ||
            level > levels[i].most) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s is from %g to %g, not '%s'", name,
                              levels[i].least, levels[i].most, split.value);
        }
        return part_check(score, split.part, error)
                   ? error->status
                   : assign(self, split.part, name, split.value, error);
    }
    return SMUCK_OK;
}

static smuck_status attach(accessory *base, piece *to, smuck_error *error)
{
    const balance *self = (balance *)base;
    ARRAY_EACH (each, self->assignments) {
        if (smuck_playhead_set_text(to->head, each->path, each->value, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}

static void free_balance(accessory *base)
{
    balance *self = (balance *)base;
    ARRAY_EACH (each, self->assignments) {
        free(each->path);
        free(each->value);
    }
    ARRAY_FREE(self->assignments);
    free(self);
}

smuck_status balance_load(stage *on, const arguments *args, smuck_score *score, accessory **loaded,
                          smuck_error *error)
{
    (void)on;
    balance *self = calloc(1, sizeof *self);
    if (!self) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    self->accessory = (accessory){attach, free_balance};
    ARRAY_EACH (given, args->options) {
        if (take_option(self, score, given->option->name, given->value, error)) {
            free_balance(&self->accessory);
            return error->status;
        }
    }
    *loaded = &self->accessory;
    return SMUCK_OK;
}
