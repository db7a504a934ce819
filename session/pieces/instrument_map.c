#include <session/instrument_map.h>

#include <session/loader.h>
#include <support/decimal.h>

static const double default_bundle_seconds = 0.02;

const char spec_of_part[] = "";

size_t first_part_called(const smuck_score *score, const char *name)
{
    size_t part = 0;
    while (*name && part < smuck_score_part_count(score) &&
           !smuck_score_part_is_called(score, part, name)) {
        part++;
    }
    return part;
}

smuck_status part_check(const smuck_score *score, const char *name, smuck_error *error)
{
    const size_t count = smuck_score_part_count(score);
    if (!*name || first_part_called(score, name) < count) {
        return SMUCK_OK;
    }
    g_autoptr(GString) list = g_string_new(count > 0 ? "" : "none");
    for (size_t i = 0; i < count && list->len < sizeof error->message; i++) {
        const char *own = smuck_part_name(smuck_score_part(score, i));
        g_string_append_printf(list, "%s%zu%s%s", i ? ", " : "", i, *own ? " " : "", own);
    }
    return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "there is no part '%s'; the parts are %s", name,
                      list->str);
}

smuck_status instrument_map_check(const smuck_options *options, const smuck_score *score,
                                  smuck_error *error)
{
    static const char *const names[] = {"instrument", "midi-channel", NULL};
    ARRAY_EACH (given, options->given) {
        if (g_strv_contains(names, given->option->name) &&
            part_check(score, part_value_of(given->value).part, error)) {
            return SMUCK_ERROR_ARGUMENT;
        }
    }
    return SMUCK_OK;
}

/** The last value of the option for this part, or else `own`, or else the last for all parts. */
static const char *value_for(const smuck_options *options, const char *name,
                             const smuck_score *score, size_t part, const char *own)
{
    const char *for_all = NULL;
    const char *for_part = own;
    ARRAY_EACH (given, options->given) {
        if (strcmp(given->option->name, name) != 0) {
            continue;
        }
        const part_value choice = part_value_of(given->value);
        if (!choice.part[0]) {
            for_all = choice.value;
        } else if (score && smuck_score_part_is_called(score, part, choice.part)) {
            for_part = choice.value;
        }
    }
    return for_part ? for_part : for_all;
}

char *instrument_spec(const smuck_options *options, const smuck_score *score, size_t part)
{
    /* What --chords names is the user's choice, and may do what a score's own choice may not. */
    const smuck_part *chords = score ? smuck_score_part(score, part) : NULL;
    const char *typed = option_text(options, "chords");
    const bool is_typed = typed && *typed && chords && *smuck_part_instrument(chords) &&
                          strcmp(smuck_part_name(chords), "Chords") == 0;
    g_autofree char *own = is_typed ? relative_value(options->folder, typed) : NULL;
    const char *spec = value_for(options, "instrument", score, part, own);
    const char *port = option_text(options, "midi-out");
    return spec || !port ? g_strdup(spec) : g_strconcat("midi:", port, NULL);
}

static void add_setting(GPtrArray *settings, const char *name, const char *value)
{
    if (value) {
        g_ptr_array_add(settings, g_strconcat(name, "=", value, NULL));
    }
}

smuck_instrument *instrument_make(const smuck_session *session, const smuck_options *options,
                                  const char *spec, const smuck_score *score, size_t part,
                                  smuck_error *error)
{
    static const char *const passed_on[] = {"soundfont", "voices",          "midi-api",
                                            "mpe",       "midi-keep-sound", "encoding"};
    g_autoptr(GPtrArray) settings = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < COUNT_OF(passed_on); i++) {
        add_setting(settings, passed_on[i], option_text(options, passed_on[i]));
    }
    const decimal ahead = decimal_exact(option_seconds(
        options, "osc-bundles", smuck_engine_sample_rate(session->engine), default_bundle_seconds));
    add_setting(settings, "osc-bundles", option_text(options, "osc-bundles") ? ahead.text : NULL);
    add_setting(settings, "midi-channel", value_for(options, "midi-channel", score, part, NULL));
    add_setting(settings, "soundless", session->mode == SMUCK_SESSION_SILENT ? "1" : NULL);
    add_setting(settings, "no-fallback", spec == spec_of_part ? "1" : NULL);
    g_ptr_array_add(settings, NULL);
    return smuck_orchestra_make(session->orchestra, spec == spec_of_part ? NULL : spec,
                                score ? smuck_score_part(score, part) : NULL,
                                (const char *const *)settings->pdata, error);
}
