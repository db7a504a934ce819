/* The options that are only short for paths. */
#include <session/changes.h>

#include <session/instrument_map.h>
#include <support/decimal.h>

/** The path is `start` and `end` together. */
static void add(smuck_changes *changes, const char *option, const char *start, const char *end,
                const char *text)
{
    g_autofree char *path = g_strconcat(start, end, NULL);
    smuck_changes_set(changes, path, text);
    ARRAY_LAST(changes->list).option = option;
}

static void add_transport(smuck_changes *changes, const piece *loading)
{
    static const char *const names[] = {"rate", "bpm", "sync", "from", "to", "loop", "tick"};
    const int sample_rate = smuck_engine_sample_rate(loading->session->engine);
    const decimal tick = decimal_exact(option_seconds(loading->options, "tick", sample_rate, 0));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text = option_text(loading->options, names[i]);
        if (text && !*text && !path_is_place(names[i])) {
            text = "on";
        }
        if (text) {
            add(changes, names[i], names[i], "", strcmp(names[i], "tick") == 0 ? tick.text : text);
        }
    }
}

/** For an option whose value is PATH=VALUE. */
static smuck_status add_assignment(smuck_changes *changes, const given_option *given,
                                   const char *prefix, smuck_error *error)
{
    const size_t size = strcspn(given->value, "=");
    if (size == 0 || !given->value[size]) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s takes %s, not '%s'",
                          given->option->name, given->option->value, given->value);
    }
    g_autofree char *path = g_strndup(given->value, size);
    add(changes, given->option->name, prefix, path, given->value + size + 1);
    return SMUCK_OK;
}

static smuck_status add_curve(smuck_changes *changes, const given_option *given, smuck_error *error)
{
    const char *name = given->option->name;
    if (strcmp(name, "rate-curve") == 0 || strcmp(name, "shapes") == 0) {
        add(changes, name, strcmp(name, "shapes") == 0 ? name : CURVE_PREFIX "rate", "",
            given->value);
    }
    return strcmp(name, "automate") == 0 ? add_assignment(changes, given, CURVE_PREFIX, error)
                                         : SMUCK_OK;
}

/** Sets the path that is named like the option, in `part` or for "" in every part. */
static smuck_status add_for_part(smuck_changes *changes, const smuck_score *score, const char *name,
                                 const char *part, const char *text, smuck_error *error)
{
    g_autofree char *start = g_strconcat(part, *part ? "." : "", NULL);
    add(changes, name, start, name, text);
    return score ? part_check(score, part, error) : SMUCK_OK;
}

static smuck_status add_level(smuck_changes *changes, const smuck_score *score,
                              const given_option *given, smuck_error *error)
{
    static const char *const levels[] = {"gain", "pan", "reverb", NULL};
    const char *name = given->option->name;
    if (g_strv_contains(levels, name)) {
        const part_value split = part_value_of(given->value);
        return add_for_part(changes, score, name, split.part, split.value, error);
    }
    if (strcmp(name, "solo") != 0 && strcmp(name, "mute") != 0) {
        return strcmp(name, "set") == 0 ? add_assignment(changes, given, "", error) : SMUCK_OK;
    }
    /* A name may have a comma in it, so the whole list is tried as one name first. */
    g_auto(GStrv) parts =
        g_strsplit(given->value, ",", part_check(score, given->value, NULL) ? 0 : 1);
    smuck_status status = SMUCK_OK;
    for (char **part = parts; !status && *part; part++) {
        status = **part ? add_for_part(changes, score, name, *part, "1", error) : SMUCK_OK;
    }
    return status;
}

/** Curves come before the mix, as --set may give their inputs. */
change_plan *option_changes_load(piece *loading, smuck_error *error)
{
    const smuck_score *score = loading->head ? smuck_playhead_score(loading->head) : NULL;
    smuck_changes *changes = smuck_changes_new(NULL);
    changes->seed = (uint64_t)option_number(loading->options, "seed", 0);
    if (score) {
        add_transport(changes, loading);
    }
    smuck_status status = SMUCK_OK;
    ARRAY_EACH (given, loading->options->given) {
        status = status ? status : add_curve(changes, given, error);
    }
    ARRAY_EACH (given, loading->options->given) {
        status = status ? status : add_level(changes, score, given, error);
    }
    change_plan *plan =
        status ? NULL : change_plan_new(changes, &(piece_array){&loading, 1}, error);
    smuck_changes_free(changes);
    if (plan && change_plan_load(plan, error)) {
        g_clear_pointer(&plan, change_plan_free);
    }
    return plan;
}

smuck_status option_changes_apply(change_plan **plan, piece *prepared, smuck_error *error)
{
    const smuck_status status = change_plan_apply(*plan, &(piece_array){&prepared, 1}, error);
    g_clear_pointer(plan, change_plan_free);
    return status;
}
