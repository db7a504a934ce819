#include "transforms.h"

#include "arctic_files.h"

#include <smuck/transform.h>

#include <stdio.h>

enum { MAX_TRANSFORMS = 64 };

/* The transforms come first, in the table's order, so an option's place names its transform. */
static option options[MAX_TRANSFORMS + 2];
static size_t transform_count;

const option_group transform_options = {"Transforms (applied in the order given)", options};

void transform_options_prepare(void)
{
    static char optional_values[MAX_TRANSFORMS][32];
    size_t count = 0;
    for (const smuck_transform *each; count < MAX_TRANSFORMS && (each = smuck_transform_at(count));
         count++) {
        options[count] = (option){each->name, each->argument, each->help};
        if (each->takes == SMUCK_TAKES_OPTIONAL_TEXT) {
            snprintf(optional_values[count], sizeof optional_values[count], "[=%s]",
                     each->argument);
            options[count].value = optional_values[count];
        }
    }
    options[count] = (option){"seed", "N", "where the random choices start (0)"};
    transform_count = count;
}

/** Null if the option is not a transform. */
static const smuck_transform *transform_of(const given_option *given)
{
    for (size_t i = 0; i < transform_count; i++) {
        if (given->option == &options[i]) {
            return smuck_transform_at(i);
        }
    }
    return NULL;
}

smuck_status transforms_check(const arguments *args, smuck_error *error)
{
    ARRAY_EACH (given, args->options) {
        const smuck_transform *transform = transform_of(given);
        if (transform && transform->takes != SMUCK_TAKES_SCORE &&
            smuck_transform_check(transform->name, given->value, error)) {
            return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "--%s", error->message);
        }
    }
    uint64_t seed = 0;
    return argument_seed(args, &seed, error);
}

static smuck_status drop_repeats_if_asked(const arguments *args, smuck_score *score,
                                          smuck_error *error)
{
    return argument(args, "no-repeats")
               ? smuck_score_transform(score, "drop-repeats", NULL, NULL, 0, NULL, error)
               : SMUCK_OK;
}

static smuck_status apply(const arguments *args, const given_option *given, smuck_score *score,
                          uint64_t seed, const smuck_warnings *warnings, smuck_error *error)
{
    const smuck_transform *transform = transform_of(given);
    if (transform->takes != SMUCK_TAKES_SCORE) {
        return smuck_score_transform(score, transform->name, given->value, NULL, seed, warnings,
                                     error);
    }
    smuck_score *other = score_or_arctic_read(given->value, seed, warnings, error);
    if (!other) {
        return smuck_fail(error, error->status, "%s: %s", transform->name, error->message);
    }
    smuck_status status = drop_repeats_if_asked(args, other, error);
    status =
        status ? status
               : smuck_score_transform(score, transform->name, NULL, other, seed, warnings, error);
    smuck_score_free(other);
    return status;
}

smuck_status transforms_apply(const arguments *args, smuck_score *score,
                              const smuck_warnings *warnings, smuck_error *error)
{
    uint64_t seed = 0;
    smuck_status status = argument_seed(args, &seed, error);
    uint64_t applied = 0;
    for (size_t i = 0; !status && i < args->options.count; i++) {
        const given_option *given = &args->options.items[i];
        if (!transform_of(given)) {
            continue;
        }
        /* Some transforms unfold, which would take the repeats that --no-repeats refuses. */
        status = applied ? SMUCK_OK : drop_repeats_if_asked(args, score, error);
        const uint64_t own_seed = seed + (applied << 40);
        status = status ? status : apply(args, given, score, own_seed, warnings, error);
        applied++;
    }
    return status;
}
