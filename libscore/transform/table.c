#include "kind.h"

#include <support/names.h>

static const transform_kind *const kinds[] = {
    &transform_transpose,     &transform_to_key,         &transform_steps,
    &transform_invert,        &transform_invert_steps,   &transform_snap,
    &transform_concert_pitch, &transform_for_instrument, &transform_retrograde,
    &transform_stretch,       &transform_shift,          &transform_quantize,
    &transform_swing,         &transform_humanize,       &transform_scale_velocity,
    &transform_set_tempo,     &transform_steady_tempo,   &transform_slice,
    &transform_select,        &transform_drop,           &transform_concatenate,
    &transform_overlay,       &transform_rebar,          &transform_unfold,
    &transform_drop_repeats,  &transform_arpeggiate,     &transform_shuffle,
    &transform_chords,
};

const smuck_transform *smuck_transform_at(size_t index)
{
    return index < COUNT_OF(kinds) ? &kinds[index]->shown : NULL;
}

static bool is_called(const transform_kind *kind, const char *name)
{
    const char *own = kind->shown.name;
    for (; *own && (*own == *name || (*own == '-' && *name == '_')); own++) {
        name++;
    }
    return !*own && !*name;
}

static const transform_kind *find_kind(const char *name, smuck_error *error)
{
    name_search search = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (is_called(kinds[i], name)) {
            return kinds[i];
        }
        name_search_offer(&search, kinds[i]->shown.name);
    }
    if (search.best) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unknown transform '%s'; did you mean '%s'?", name,
                   search.best);
    } else {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unknown transform '%s'", name);
    }
    return NULL;
}

const smuck_transform *smuck_transform_find(const char *name)
{
    const transform_kind *kind = find_kind(name, NULL);
    return kind ? &kind->shown : NULL;
}

static smuck_status read_args(const transform_kind *kind, const char *text, transform_args *args,
                              smuck_error *error)
{
    const char *name = kind->shown.name;
    *args = (transform_args){.text = text ? text : ""};
    if (!kind->parse) {
        return args->text[0] ? smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                                          "%s takes no text, but was given '%s'", name, text)
                             : SMUCK_OK;
    }
    if (!args->text[0] && kind->shown.takes == SMUCK_TAKES_TEXT) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s needs %s", name, kind->expects);
    }
    if (!kind->parse(args->text, args)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s takes %s, not '%s'", name, kind->expects,
                          args->text);
    }
    return SMUCK_OK;
}

smuck_status smuck_transform_check(const char *name, const char *argument, smuck_error *error)
{
    const transform_kind *kind = find_kind(name, error);
    transform_args args;
    return kind ? read_args(kind, argument, &args, error) : SMUCK_ERROR_ARGUMENT;
}

smuck_status smuck_score_transform(smuck_score *score, const char *name, const char *argument,
                                   const smuck_score *other, uint64_t seed,
                                   const smuck_warnings *warnings, smuck_error *error)
{
    const transform_kind *kind = find_kind(name, error);
    transform_job job = {score, .other = other, .generator = {seed}, warnings, error};
    if (!kind || read_args(kind, argument, &job.args, error)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    if ((kind->shown.takes == SMUCK_TAKES_SCORE) != (other != NULL)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s %s second score", kind->shown.name,
                          other ? "takes no" : "needs a");
    }
    return transform_run(kind, job);
}
