#include "command.h"

#include <smuck/patch.h>
#include <support/decimal.h>
#include <support/names.h>

#include <jansson.h>

#include <stdio.h>

static const char prefix[] = "flock.ugen.";

static const option_group ugens_options = {
    "Output",
    (const smuck_option[]){{"json", NULL, "print JSON"}, {0}},
};

static const char *short_name(const char *name)
{
    return name + (strncmp(name, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0);
}

static void print_defaults(json_t *defaults, const char *lead)
{
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(defaults, name, value)
    {
        printf(" %s%s", lead, name);
        if (json_is_number(value)) {
            printf("=%s", decimal_exact(json_number_value(value)).text);
        } else if (!json_is_null(value)) {
            putchar('=');
            json_dumpf(value, stdout, JSON_ENCODE_ANY);
        }
    }
}

static void print_text(json_t *generators)
{
    const char *name = NULL;
    json_t *entry = NULL;
    json_object_foreach(generators, name, entry)
    {
        printf("%s: %s\n   ", short_name(name),
               json_string_value(json_object_get(entry, "summary")));
        print_defaults(json_object_get(entry, "inputs"), "");
        print_defaults(json_object_get(entry, "options"), "options.");
        putchar('\n');
    }
}

static smuck_status choose(json_t *all, const char *typed, json_t *chosen, smuck_error *error)
{
    name_search search = {.typed = short_name(typed)};
    const char *name = NULL;
    json_t *entry = NULL;
    json_object_foreach(all, name, entry)
    {
        if (strcmp(short_name(name), search.typed) == 0) {
            return smuck_check(error, json_object_set(chosen, name, entry) ? SMUCK_ERROR_MEMORY
                                                                           : SMUCK_OK);
        }
        name_search_offer(&search, short_name(name));
    }
    return search.best
               ? smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                            "there is no generator '%s'; did you mean '%s'?", typed, search.best)
               : smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no generator '%s'", typed);
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    char *text = smuck_patch_generators();
    json_auto_t *all = text ? json_loads(text, 0, NULL) : NULL;
    json_auto_t *chosen = args->operands.count > 0 ? json_object() : json_incref(all);
    free(text);
    smuck_status status = smuck_check(error, all && chosen ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    ARRAY_EACH (name, args->operands) {
        status = status ? status : choose(all, *name, chosen, error);
    }
    if (!status && option_text(args, "json")) {
        json_dumpf(chosen, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
        putchar('\n');
    } else if (!status) {
        print_text(chosen);
    }
    return status;
}

const command command_ugens = {
    .name = "ugens",
    .operands = "[NAME...]",
    .summary = "List the unit generators of patches, with their defaults",
    .details = "An input with no default must be given. A name may start with flock.ugen.",
    .examples = "smuck ugens\n"
                "smuck ugens sinOsc filter.moog --json",
    .groups = {&ugens_options},
    .run = run,
};
