#include <session/options.h>

#include <smuck/transform.h>
#include <support/clock_time.h>
#include <support/code_page.h>
#include <support/decimal.h>
#include <support/names.h>

#include <math.h>

/** A time in samples is checked at this rate, and kept within its range at the real one. */
enum { CHECKING_SAMPLE_RATE = 48000 };

smuck_options *smuck_options_new(const char *folder)
{
    smuck_options *self = g_new0(smuck_options, 1);
    self->texts = g_string_chunk_new(128);
    self->folder = folder ? g_string_chunk_insert(self->texts, folder) : NULL;
    return self;
}

smuck_options *options_retain(smuck_options *self)
{
    self->other_owners++;
    return self;
}

void smuck_options_free(smuck_options *options)
{
    if (options && options->other_owners-- == 0) {
        g_free(options->given.items);
        g_free(options->operands.items);
        g_string_chunk_free(options->texts);
        g_free(options);
    }
}

const smuck_option *option_at(const option_group *const *groups, size_t index)
{
    for (; *groups; groups++) {
        for (const smuck_option *each = (*groups)->options; each->name; each++) {
            if (index-- == 0) {
                return each;
            }
        }
    }
    return NULL;
}

const smuck_option *option_find(const option_group *const *groups, const char *name,
                                smuck_error *error)
{
    name_search search = {.typed = name};
    const smuck_option *each = NULL;
    for (size_t i = 0; (each = option_at(groups, i)); i++) {
        if (strcmp(name, each->name) == 0) {
            return each;
        }
        name_search_offer(&search, each->name);
    }
    const bool hints = search.best && strlen(name) > 1;
    smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unknown option --%s%s%s%s", name,
               hints ? "; did you mean --" : "", hints ? search.best : "", hints ? "?" : "");
    return NULL;
}

bool option_is_in(const option_group *const *groups, const smuck_option *option)
{
    const smuck_option *each = NULL;
    for (size_t i = 0; (each = option_at(groups, i)) && each != option;) {
        i++;
    }
    return each;
}

part_value part_value_of(const char *text)
{
    const char *equals = text[0] == '{' ? NULL : strchr(text, '=');
    part_value split = {.value = equals ? equals + 1 : text};
    g_strlcpy(split.part, text, equals ? MIN((size_t)(equals - text) + 1, sizeof split.part) : 1);
    return split;
}

bool time_parse(const char *text, int sample_rate, double *seconds)
{
    const double sample = 1.0 / sample_rate;
    const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1},          {"s", 1},           {"ms", 1e-3},       {"us", 1e-6},
                 {"samp", sample}, {"sample", sample}, {"samples", sample}};
    if (clock_time_parse(text, seconds)) {
        return true;
    }
    const bool has_number = decimal_take(&text, seconds);
    for (size_t i = 0; has_number && i < COUNT_OF(units); i++) {
        if (strcmp(text, units[i].name) == 0) {
            *seconds *= units[i].seconds;
            return true;
        }
    }
    return false;
}

static smuck_status read_number(const smuck_option *option, const char *text, double *number,
                                smuck_error *error)
{
    const bool is_whole = option->type == SMUCK_OPTION_INTEGER;
    text = g_str_has_prefix(option->value, "[PART=]") ? part_value_of(text).value : text;
    if (decimal_parse(text, number) && *number >= option->min && *number <= option->max &&
        (!is_whole || *number == floor(*number))) {
        return SMUCK_OK;
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s takes a %snumber from %s to %s, not '%s'",
                      option->name, is_whole ? "whole " : "", decimal_rounded(option->min, 3).text,
                      decimal_rounded(option->max, 3).text, text);
}

static smuck_status check_time(const smuck_option *option, const char *text, smuck_error *error)
{
    double seconds = 0;
    const bool is_signed = option->min < 0;
    if (time_parse(text, CHECKING_SAMPLE_RATE, &seconds) && fabs(seconds) <= option->max &&
        (is_signed || seconds > 0)) {
        return SMUCK_OK;
    }
    const decimal max = decimal_rounded(option->max, 3);
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                      "--%s takes a time %s%s to %s s, such as 0.5, 2ms or 64samp, not '%s'",
                      option->name, is_signed ? "from -" : "above 0 and up",
                      is_signed ? max.text : "", max.text, text);
}

static smuck_status read_choice(const smuck_option *option, const char *text, double *index,
                                smuck_error *error)
{
    g_autoptr(GString) list = g_string_new("");
    for (size_t i = 0; option->choices[i]; i++) {
        if (strcmp(text, option->choices[i]) == 0) {
            *index = (double)i;
            return SMUCK_OK;
        }
        g_string_append(list, i == 0 ? "" : option->choices[i + 1] ? ", " : " or ");
        g_string_append(list, option->choices[i]);
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s takes %s, not '%s'", option->name,
                      list->str, text);
}

static bool takes_score(const smuck_option *option)
{
    return option->type == SMUCK_OPTION_TRANSFORM &&
           smuck_transform_find(option->name)->takes == SMUCK_TAKES_SCORE;
}

static smuck_status read_value(given_option *given, smuck_error *error)
{
    const smuck_option *option = given->option;
    if (option->type == SMUCK_OPTION_TRANSFORM && !takes_score(option) &&
        smuck_transform_check(option->name, given->value, error)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s", error ? error->message : "");
    }
    if (strcmp(option->name, "encoding") == 0) {
        return code_page_check(given->value, error);
    }
    switch (*given->value || option_needs_value(option) ? option->type : SMUCK_OPTION_TEXT) {
    case SMUCK_OPTION_NUMBER:
    case SMUCK_OPTION_INTEGER:
        return read_number(option, given->value, &given->number, error);
    case SMUCK_OPTION_TIME:
        return check_time(option, given->value, error);
    case SMUCK_OPTION_CHOICE:
        return read_choice(option, given->value, &given->number, error);
    default:
        return SMUCK_OK;
    }
}

static void keep_option(smuck_options *self, given_option given)
{
    given.value = g_string_chunk_insert(self->texts, given.value);
    self->given.items = g_renew(given_option, self->given.items, self->given.count + 1);
    self->given.items[self->given.count++] = given;
}

static void keep_operand(smuck_options *self, const char *text)
{
    self->operands.items = g_renew(const char *, self->operands.items, self->operands.count + 1);
    self->operands.items[self->operands.count++] = g_string_chunk_insert(self->texts, text);
}

smuck_status options_add(smuck_options *self, const smuck_option *option, const char *text,
                         smuck_error *error)
{
    if (text && !option->value) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s takes no value", option->name);
    }
    if (!text && option_needs_value(option)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s needs a value: %s", option->name,
                          option->value);
    }
    text = text ? text : "";
    g_autofree char *found = takes_score(option) ? relative_file(self->folder, text)
                             : option->type == SMUCK_OPTION_FILE
                                 ? relative_value(self->folder, text)
                                 : NULL;
    given_option given = {option, found ? found : text};
    const smuck_status status = read_value(&given, error);
    if (!status) {
        keep_option(self, given);
    }
    return status;
}

void options_add_operand(smuck_options *self, const char *text)
{
    g_autofree char *found = relative_file(self->operands.count == 0 ? self->folder : NULL, text);
    keep_operand(self, found);
}

void options_inherit(smuck_options *self, const smuck_options *from, const option_group *group)
{
    for (size_t i = 0; from && i < from->given.count; i++) {
        if (!group ||
            option_is_in((const option_group *[]){group, NULL}, from->given.items[i].option)) {
            keep_option(self, from->given.items[i]);
        }
    }
}

smuck_options *options_copy(const smuck_options *from, const smuck_options *defaults)
{
    smuck_options *self = smuck_options_new(from->folder);
    options_inherit(self, defaults, NULL);
    options_inherit(self, from, NULL);
    ARRAY_EACH (operand, from->operands) {
        keep_operand(self, *operand);
    }
    self->source = from->source ? g_string_chunk_insert(self->texts, from->source) : NULL;
    return self;
}

static const given_option *last_given(const smuck_options *self, const char *name)
{
    for (size_t i = self->given.count; i-- > 0;) {
        if (strcmp(self->given.items[i].option->name, name) == 0) {
            return &self->given.items[i];
        }
    }
    return NULL;
}

const char *option_text(const smuck_options *self, const char *name)
{
    const given_option *given = last_given(self, name);
    return given ? given->value : NULL;
}

double option_number(const smuck_options *self, const char *name, double fallback)
{
    const given_option *given = last_given(self, name);
    return given && *given->value ? given->number : fallback;
}

double option_seconds(const smuck_options *self, const char *name, int sample_rate, double fallback)
{
    const given_option *given = last_given(self, name);
    double seconds = 0;
    return given && time_parse(given->value, sample_rate, &seconds)
               ? CLAMP(seconds, given->option->min, given->option->max)
               : fallback;
}

const char *options_input(const smuck_options *self)
{
    return self->operands.count > 0 ? self->operands.items[0] : NULL;
}

smuck_status options_expect(const smuck_options *self, size_t min, size_t max, const char *wanted,
                            smuck_error *error)
{
    if (self->operands.count < min) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "expected %s", wanted);
    }
    if (self->operands.count > max) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unexpected '%s'",
                          self->operands.items[max]);
    }
    return SMUCK_OK;
}
