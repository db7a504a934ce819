#include "arguments.h"

#include <support/decimal.h>
#include <support/names.h>

#include <ctype.h>
#include <math.h>
#include <stdio.h>

/** Whether `word` is an option, and not "-" or a negative number. */
static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] && word[1] != '.' && !isdigit((unsigned char)word[1]);
}

/** Finds the option in `word`, and the value joined to it, if any. */
static const option *find_option(const option_group *const *groups, const char *word,
                                 const char **value, smuck_error *error)
{
    const bool is_long = word[1] == '-';
    const size_t size = is_long ? strcspn(word, "=") : 2;
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)size - 2, word + 2);
    *value = word[size] ? word + size + is_long : NULL;
    name_search search = {.typed = is_long ? name : word + 1};
    for (; *groups; groups++) {
        for (const option *each = (*groups)->options; each->name; each++) {
            if (is_long ? strcmp(name, each->name) == 0 : word[1] == each->letter) {
                return each;
            }
            name_search_offer(&search, each->name);
        }
    }
    if (search.best && strlen(search.typed) > 1) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unknown option %s; did you mean --%s?", word,
                   search.best);
    } else {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unknown option %s", word);
    }
    return NULL;
}

smuck_status arguments_parse(arguments *parsed, const char *const *words, size_t count,
                             const option_group *const *groups, bool options_first,
                             smuck_error *error)
{
    *parsed = (arguments){0};
    if (!ARRAY_RESERVE(parsed->options, count) || !ARRAY_RESERVE(parsed->operands, count)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    bool options_ended = false;
    for (size_t i = 0; i < count; i++) {
        if (options_ended || !is_option(words[i])) {
            parsed->operands.items[parsed->operands.count++] = words[i];
            options_ended |= options_first;
            continue;
        }
        if (strcmp(words[i], "--") == 0) {
            options_ended = true;
            continue;
        }
        const char *value = NULL;
        const option *found = find_option(groups, words[i], &value, error);
        if (!found) {
            return SMUCK_ERROR_ARGUMENT;
        }
        if (value && !found->value) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s takes no value", found->name);
        }
        if (!value && option_needs_value(found)) {
            if (++i == count) {
                return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s needs a value: %s",
                                  found->name, found->value);
            }
            value = words[i];
        }
        parsed->options.items[parsed->options.count++] = (given_option){found, value ? value : ""};
    }
    return SMUCK_OK;
}

smuck_status arguments_inherit(arguments *parsed, const arguments *earlier, smuck_error *error)
{
    for (size_t i = 0; i < earlier->options.count; i++) {
        if (!ARRAY_INSERT(parsed->options, i, earlier->options.items[i])) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    return SMUCK_OK;
}

static const char *copy_text(char **room, const char *text)
{
    const char *copy = *room;
    *room = stpcpy(*room, text) + 1;
    return copy;
}

arguments *arguments_copy(const arguments *parsed)
{
    size_t size = sizeof *parsed;
    ARRAY_EACH (given, parsed->options) {
        size += sizeof *given + strlen(given->value) + 1;
    }
    ARRAY_EACH (operand, parsed->operands) {
        size += sizeof *operand + strlen(*operand) + 1;
    }
    arguments *copy = malloc(size);
    if (!copy) {
        return NULL;
    }
    given_option *options = (given_option *)(copy + 1);
    const char **operands = (const char **)(options + parsed->options.count);
    char *room = (char *)(operands + parsed->operands.count);
    *copy = (arguments){{options, parsed->options.count}, {operands, parsed->operands.count}};
    ARRAY_EACH (given, parsed->options) {
        *options++ = (given_option){given->option, copy_text(&room, given->value)};
    }
    ARRAY_EACH (operand, parsed->operands) {
        *operands++ = copy_text(&room, *operand);
    }
    return copy;
}

void arguments_free(arguments *parsed)
{
    ARRAY_FREE(parsed->options);
    ARRAY_FREE(parsed->operands);
}

const char *argument(const arguments *parsed, const char *name)
{
    const char *value = NULL;
    ARRAY_EACH (given, parsed->options) {
        if (strcmp(given->option->name, name) == 0) {
            value = given->value;
        }
    }
    return value;
}

smuck_status argument_number(const arguments *parsed, const char *name, double least, double most,
                             double *value, smuck_error *error)
{
    const char *text = argument(parsed, name);
    if (text && !(decimal_parse(text, value) && *value >= least && *value <= most)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--%s takes a number from %s to %s, not '%s'", name,
                          decimal_exact(least).text, decimal_exact(most).text, text);
    }
    return SMUCK_OK;
}

smuck_status argument_integer(const arguments *parsed, const char *name, long least, long most,
                              long *value, smuck_error *error)
{
    const char *text = argument(parsed, name);
    if (text && !decimal_parse_integer(text, least, most, value)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--%s takes a whole number from %ld to %ld, not '%s'", name, least, most,
                          text);
    }
    return SMUCK_OK;
}

smuck_status argument_seed(const arguments *parsed, uint64_t *seed, smuck_error *error)
{
    const char *text = argument(parsed, "seed");
    double number = 0;
    if (text && !(decimal_parse(text, &number) && number >= 0 && number <= 0x1p53 &&
                  number == floor(number))) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--seed takes a whole number from 0 to 2^53, not '%s'", text);
    }
    *seed = (uint64_t)number;
    return SMUCK_OK;
}

smuck_status argument_choice(const arguments *parsed, const char *name, const char *const *choices,
                             size_t *index, smuck_error *error)
{
    const char *text = argument(parsed, name);
    if (!text) {
        return SMUCK_OK;
    }
    char list[256] = "";
    for (size_t i = 0; choices[i]; i++) {
        if (strcmp(text, choices[i]) == 0) {
            *index = i;
            return SMUCK_OK;
        }
        const char *separator = i == 0 ? "" : choices[i + 1] ? ", " : " or ";
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", separator, choices[i]);
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s takes %s, not '%s'", name, list, text);
}

smuck_status arguments_expect(const arguments *parsed, size_t least, size_t most,
                              const char *wanted, smuck_error *error)
{
    if (parsed->operands.count < least) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "expected %s", wanted);
    }
    if (parsed->operands.count > most) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unexpected '%s'",
                          parsed->operands.items[most]);
    }
    return SMUCK_OK;
}
