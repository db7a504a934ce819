#include "input.h"

#include "arctic_files.h"
#include "report.h"

#include <smuck/perform.h>
#include <smuck/smuckish.h>
#include <support/input_file.h>

#include <glib.h>

const option_group input_options = {
    "Input (a file, - for standard input, or SMucKish)",
    (const option[]){
        {"text", "SMUCKISH", "the score itself, such as 'c4|q|mf d e|h'", 'e'},
        {"pitches", "SMUCKISH", "a layer of pitches"},
        {"rhythms", "SMUCKISH", "a layer of rhythms"},
        {"dynamics", "SMUCKISH", "a layer of dynamics"},
        {"no-repeats", NULL, "take no repeats or jumps"},
        {"strict", NULL, "fail on anything that would be repaired or skipped"},
        {0},
    },
};

/** Where the warnings about one input go. */
typedef struct {
    bool strict;
    const char *place; /**< Put before warnings that do not know their file; may be null. */
    smuck_error first;
} input_warnings;

static void take_warning(void *context, const char *message)
{
    input_warnings *sink = context;
    smuck_error placed;
    smuck_fail(&placed, SMUCK_ERROR_INPUT, "%s%s%s", sink->place ? sink->place : "",
               sink->place ? ": " : "", message);
    if (!sink->strict) {
        smuck_warn(&reported_warnings, "%s", placed.message);
    } else if (!sink->first.status) {
        sink->first = placed;
    }
}

const char *input_path(const arguments *args)
{
    return args->operands.count > 0 ? args->operands.items[0] : NULL;
}

static smuck_score *read_written(const arguments *args, const smuck_warnings *warnings,
                                 smuck_error *error)
{
    const char *text = argument(args, "text");
    const char *pitches = argument(args, "pitches");
    const char *rhythms = argument(args, "rhythms");
    const char *dynamics = argument(args, "dynamics");
    const bool layered = pitches || rhythms || dynamics;
    if ((text && layered) || ((text || layered) && args->operands.count > 0)) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "expected one score: a file, -e, or layers");
        return NULL;
    }
    if (text) {
        return smuck_score_parse(text, "<text>", warnings, error);
    }
    if (layered) {
        return smuck_score_from_layers(pitches, rhythms, dynamics, warnings, error);
    }
    uint64_t seed = 0;
    if (arguments_expect(args, 1, 1, "a score: a file, or -e 'SMUCKISH'", error) ||
        argument_seed(args, &seed, error)) {
        return NULL;
    }
    return score_or_arctic_read(input_path(args), seed, warnings, error);
}

smuck_score *input_perform(const arguments *args, unsigned flags, smuck_score **written,
                           smuck_error *error)
{
    input_warnings sink = {.strict = argument(args, "strict")};
    const smuck_warnings warnings = {take_warning, &sink};
    smuck_score *source = read_written(args, &warnings, error);
    if (!source) {
        return NULL;
    }
    sink.place = input_path(args) ? input_file_name(input_path(args)) : "<text>";
    flags |= argument(args, "no-repeats") ? SMUCK_PERFORM_NO_REPEATS : 0;
    smuck_score *plain = transforms_apply(args, source, &warnings, error)
                             ? NULL
                             : smuck_score_perform(source, flags, &warnings, error);
    if (!plain) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s: %s", sink.place, error->message);
    } else if (sink.first.status) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s (an error with --strict)", sink.first.message);
        smuck_score_free(plain);
        plain = NULL;
    }
    if (plain && written) {
        *written = source;
    } else {
        smuck_score_free(source);
    }
    return plain;
}

static void look_beside(const char *folder, smuck_part *part)
{
    const char *spec = smuck_part_instrument(part);
    g_autofree char *name = g_strndup(spec, strcspn(spec, ":"));
    g_autofree char *file = g_build_filename(folder, name, NULL);
    if (strchr(name, '.') && *name != '/' && g_file_test(file, G_FILE_TEST_IS_REGULAR)) {
        g_autofree char *found = g_strconcat(file, spec + strlen(name), NULL);
        smuck_part_set_instrument(part, found);
    }
}

smuck_score *input_for_playing(const arguments *args, smuck_error *error)
{
    smuck_score *score = input_perform(args, 0, NULL, error);
    g_autofree char *folder = g_path_get_dirname(input_path(args) ? input_path(args) : "");
    for (size_t i = 0; score && strcmp(folder, ".") != 0 && i < smuck_score_part_count(score);
         i++) {
        look_beside(folder, smuck_score_part(score, i));
    }
    return score;
}
