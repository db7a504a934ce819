#include "casting.h"

#include "piece.h"

#include <support/decimal.h>

#include <stdio.h>

const option_group casting_options = {
    "Sound",
    (const option[]){
        {"instrument", "[PART=]SPEC",
         "sine, gm:violin, font.sf2:0:40, module.c, patch.json, midi:PORT or osc:HOST:PORT", 'i'},
        {"soundfont", "FILE", "the font for General MIDI sounds"},
        {"voices", "N", "the most notes that a part holds at once (64, or all that it needs)"},
        {0},
    },
};

/** The options that reach the orchestra as settings of the same name. */
static const char *const setting_names[] = {"soundfont", "voices", "midi-api", "mpe",
                                            "midi-keep-sound"};

static const double default_bundle_seconds = 0.02;

typedef ARRAY(char *) text_list;

struct casting {
    atomic_int other_owners;
    smuck_orchestra *orchestra;
    text_list choices;  /**< Each [PART=]SPEC. */
    text_list channels; /**< Each [PART=]N. */
    text_list settings; /**< Ends with null. */
};

part_value part_value_of(const char *text)
{
    const char *equals = text[0] == '{' ? NULL : strchr(text, '=');
    part_value split = {.value = equals ? equals + 1 : text};
    snprintf(split.part, sizeof split.part, "%.*s", equals ? (int)(equals - text) : 0, text);
    return split;
}

smuck_status part_check(const smuck_score *score, const char *name, smuck_error *error)
{
    char list[700] = "";
    size_t used = 0;
    for (size_t i = 0; *name && i < smuck_score_part_count(score); i++) {
        const char *own = smuck_part_name(smuck_score_part(score, i));
        if (smuck_score_part_is_called(score, i, name)) {
            return SMUCK_OK;
        }
        if (used < sizeof list) {
            used += (size_t)snprintf(list + used, sizeof list - used, "%s%zu%s%s", i ? ", " : "", i,
                                     *own ? " " : "", own);
        }
    }
    return *name ? smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                              "there is no part '%s'; the parts are %s", name, used ? list : "none")
                 : SMUCK_OK;
}

static bool add_text(text_list *list, const char *name, const char *value)
{
    char *text = NULL;
    if (!ARRAY_RESERVE(*list, list->count + 2) ||
        asprintf(&text, "%s%s%s", name, *name ? "=" : "", value) < 0) {
        return false;
    }
    list->items[list->count++] = text;
    list->items[list->count] = NULL;
    return true;
}

/** What the options for ports come to. --midi-out is the first choice, so that others beat it. */
static bool add_port_options(casting *cast, const arguments *args, double bundle_seconds)
{
    const char *port = argument(args, "midi-out");
    char spec[512];
    snprintf(spec, sizeof spec, "=midi:%s", port ? port : "");
    return (!port || add_text(&cast->choices, "", spec)) &&
           (!argument(args, "osc-bundles") ||
            add_text(&cast->settings, "osc-bundles", decimal_exact(bundle_seconds).text));
}

static void free_texts(text_list *list)
{
    ARRAY_EACH (text, *list) {
        free(*text);
    }
    ARRAY_FREE(*list);
}

static void dismiss(casting *cast)
{
    if (cast) {
        free_texts(&cast->choices);
        free_texts(&cast->channels);
        free_texts(&cast->settings);
        free(cast);
    }
}

casting *casting_new(stage *on, const arguments *args, smuck_error *error)
{
    const char *bundles = argument(args, "osc-bundles");
    double bundle_seconds = default_bundle_seconds;
    if (bundles && *bundles &&
        argument_time(args, "osc-bundles", smuck_engine_sample_rate(on->engine), 60,
                      &bundle_seconds, error)) {
        return NULL;
    }
    casting *cast = calloc(1, sizeof *cast);
    bool copied = cast && add_port_options(cast, args, bundle_seconds) &&
                  (on->purpose != STAGE_LISTED || add_text(&cast->settings, "soundless", "1"));
    ARRAY_EACH (given, args->options) {
        const char *name = given->option->name;
        if (strcmp(name, "instrument") == 0) {
            copied = copied && add_text(&cast->choices, "", given->value);
        } else if (strcmp(name, "midi-channel") == 0) {
            copied = copied && add_text(&cast->channels, "", given->value);
        }
        for (size_t i = 0; i < COUNT_OF(setting_names); i++) {
            if (strcmp(name, setting_names[i]) == 0) {
                copied = copied && add_text(&cast->settings, name, given->value);
            }
        }
    }
    if (!copied) {
        dismiss(cast);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    cast->orchestra = on->orchestra;
    return cast;
}

casting *casting_retain(casting *cast)
{
    cast->other_owners++;
    return cast;
}

void casting_free(casting *cast)
{
    if (cast && cast->other_owners-- == 0) {
        dismiss(cast);
    }
}

static smuck_status check_parts(const text_list *list, const smuck_score *score, smuck_error *error)
{
    ARRAY_EACH (choice, *list) {
        if (part_check(score, part_value_of(*choice).part, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}

smuck_status casting_check(const casting *cast, const smuck_score *score, smuck_error *error)
{
    const smuck_status status = check_parts(&cast->choices, score, error);
    return status ? status : check_parts(&cast->channels, score, error);
}

static const char *value_for(const text_list *list, const smuck_score *score, size_t part)
{
    const char *for_all = NULL;
    const char *for_part = NULL;
    ARRAY_EACH (text, *list) {
        const part_value choice = part_value_of(*text);
        if (!choice.part[0]) {
            for_all = choice.value;
        } else if (score && smuck_score_part_is_called(score, part, choice.part)) {
            for_part = choice.value;
        }
    }
    return for_part ? for_part : for_all;
}

const char *casting_spec(const casting *cast, const smuck_score *score, size_t part)
{
    return value_for(&cast->choices, score, part);
}

smuck_instrument *casting_make(const casting *cast, const char *spec, const smuck_score *score,
                               size_t part, smuck_error *error)
{
    const char **settings = calloc(cast->settings.count + 2, sizeof *settings);
    if (!settings) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    for (size_t i = 0; i < cast->settings.count; i++) {
        settings[i] = cast->settings.items[i];
    }
    const char *channel = value_for(&cast->channels, score, part);
    char own_setting[64];
    if (channel) {
        snprintf(own_setting, sizeof own_setting, "midi-channel=%s", channel);
        settings[cast->settings.count] = own_setting;
    }
    smuck_instrument *made =
        smuck_orchestra_make(cast->orchestra, spec ? spec : casting_spec(cast, score, part),
                             score ? smuck_score_part(score, part) : NULL, settings, error);
    free(settings);
    return made;
}
