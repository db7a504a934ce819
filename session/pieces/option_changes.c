#include <session/option_changes.h>

#include <session/instrument_map.h>
#include <support/decimal.h>

/** The path is `start` and `end` together. */
static smuck_status add(smuck_changes *changes, const char *option, const char *start,
                        const char *end, const char *text, smuck_error *error)
{
    g_autofree char *path = g_strconcat(start, end, NULL);
    const smuck_status status = smuck_changes_set(changes, path, text);
    if (!status) {
        ARRAY_LAST(changes->list).option = option;
    }
    return smuck_check(error, status);
}

static smuck_status add_transport(smuck_changes *changes, const piece *loading, smuck_error *error)
{
    static const char *const names[] = {"rate", "bpm", "sync", "from", "to", "loop", "tick"};
    const int sample_rate = smuck_engine_sample_rate(loading->session->engine);
    const decimal tick = decimal_exact(option_seconds(loading->options, "tick", sample_rate, 0));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text = option_text(loading->options, names[i]);
        if (text && !*text && !path_is_place(names[i])) {
            text = "on";
        }
        if (text && add(changes, names[i], names[i], "",
                        strcmp(names[i], "tick") == 0 ? tick.text : text, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}

/** For an option whose value is PATH=VALUE. */
static smuck_status add_assignment(smuck_changes *changes, const given_option *given,
                                   const char *prefix, smuck_error *error)
{
    const size_t size = strcspn(given->value, "=");
    g_autofree char *path = g_strndup(given->value, size);
    return size == 0 || !given->value[size]
               ? smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s takes %s, not '%s'",
                            given->option->name, given->option->value, given->value)
               : add(changes, given->option->name, prefix, path, given->value + size + 1, error);
}

static smuck_status add_curve(smuck_changes *changes, const given_option *given, smuck_error *error)
{
    const char *name = given->option->name;
    if (strcmp(name, "automate") == 0) {
        return add_assignment(changes, given, CURVE_PREFIX, error);
    }
    if (strcmp(name, "rate-curve") == 0) {
        return add(changes, name, CURVE_PREFIX, "rate", given->value, error);
    }
    return strcmp(name, "shapes") == 0 ? add(changes, name, name, "", given->value, error)
                                       : SMUCK_OK;
}

/** Sets the path that is named like the option, in `part` or for "" in every part. */
static smuck_status add_for_part(smuck_changes *changes, const smuck_score *score, const char *name,
                                 const char *part, const char *text, smuck_error *error)
{
    g_autofree char *start = g_strconcat(part, *part ? "." : "", NULL);
    return score && part_check(score, part, error) ? error->status
                                                   : add(changes, name, start, name, text, error);
}

/** A name may have a comma in it, so the whole list is tried as one name first. */
static smuck_status add_switches(smuck_changes *changes, const smuck_score *score,
                                 const given_option *given, smuck_error *error)
{
    g_auto(GStrv) parts =
        g_strsplit(given->value, ",", part_check(score, given->value, NULL) ? 0 : 1);
    for (char **part = parts; *part; part++) {
        if (**part && add_for_part(changes, score, given->option->name, *part, "1", error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
}

static smuck_status add_level(smuck_changes *changes, const smuck_score *score,
                              const given_option *given, smuck_error *error)
{
    static const char *const levels[] = {"gain", "pan", "reverb", NULL};
    const char *name = given->option->name;
    const part_value split = part_value_of(given->value);
    if (strcmp(name, "solo") == 0 || strcmp(name, "mute") == 0) {
        return add_switches(changes, score, given, error);
    }
    if (strcmp(name, "set") == 0) {
        return add_assignment(changes, given, "", error);
    }
    return g_strv_contains(levels, name)
               ? add_for_part(changes, score, name, split.part, split.value, error)
               : SMUCK_OK;
}

/** Curves come first, as --set may give their inputs. */
static smuck_status add_mix(smuck_changes *changes, const piece *loading, smuck_error *error)
{
    const smuck_score *score = loading->head ? smuck_playhead_score(loading->head) : NULL;
    smuck_status status = SMUCK_OK;
    ARRAY_EACH (given, loading->options->given) {
        status = status ? status : add_curve(changes, given, error);
    }
    ARRAY_EACH (given, loading->options->given) {
        status = status ? status : add_level(changes, score, given, error);
    }
    return status;
}

static change_plan *load(piece *loading,
                         smuck_status (*gather)(smuck_changes *, const piece *, smuck_error *),
                         smuck_error *error)
{
    smuck_changes *changes = smuck_changes_new(NULL);
    change_plan *plan = NULL;
    if (!changes) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    } else if (!gather(changes, loading, error)) {
        changes->seed = (uint64_t)option_number(loading->options, "seed", 0);
        plan = change_plan_new(changes, &(piece_array){&loading, 1}, error);
    }
    smuck_changes_free(changes);
    if (plan && change_plan_load(plan, error)) {
        g_clear_pointer(&plan, change_plan_free);
    }
    return plan;
}

change_plan *option_changes_for_transport(piece *loading, smuck_error *error)
{
    return load(loading, add_transport, error);
}

change_plan *option_changes_for_mix(piece *loading, smuck_error *error)
{
    return load(loading, add_mix, error);
}

smuck_status option_changes_apply(change_plan **plan, piece *prepared, smuck_error *error)
{
    const smuck_status status = change_plan_apply(*plan, &(piece_array){&prepared, 1}, error);
    g_clear_pointer(plan, change_plan_free);
    return status;
}
