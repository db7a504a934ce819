/* `convert` and `transform`, which are one command by two names. */
#include "batch/batch.h"
#include "command.h"
#include "report.h"
#include <session/loader.h>
#include <session/option_table.h>

#include <smuck/file.h>
#include <support/not_played.h>

#include <glib.h>

/** What is not played is no loss to a file that is not heard. */
static void warn_unless_unplayed(void *context, const char *message)
{
    (void)context;
    if (!says_not_played(message)) {
        smuck_warn(&reported_warnings, "%s", message);
    }
}

static void warn_of_output(void *context, const char *message)
{
    const batch_job *job = context;
    smuck_warn(&reported_warnings, "%s: %s",
               strcmp(job->output, "-") == 0 ? "<stdout>" : job->output, message);
}

/** A file that is changed in place must stay what its name says. */
static smuck_status check_in_place(const batch_job *job, const char *format, smuck_error *error)
{
    if (option_text(job->args, "output") || option_text(job->args, "out-dir")) {
        return SMUCK_OK;
    }
    const char *own = smuck_format_choose(job->output, NULL, NULL);
    if (own && strcmp(smuck_format_extension(own), smuck_format_extension(format)) != 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "%s: --in-place cannot turn it into %s; use --out-dir", job->output,
                          format);
    }
    return SMUCK_OK;
}

static smuck_status convert(const batch_job *job, smuck_error *error)
{
    const char *format = smuck_format_choose(job->output, option_text(job->args, "to"), error);
    if (!format || check_in_place(job, format, error)) {
        return error->status;
    }
    const bool is_midi = strcmp(smuck_format_extension(format), "mid") == 0;
    const smuck_warnings unheard = {warn_unless_unplayed, NULL};
    g_autoptr(smuck_score) score = NULL;
    smuck_score *plain =
        load_score(job->args, 0, &score, is_midi ? &reported_warnings : &unheard, error);
    if (!plain) {
        return error->status;
    }
    /* These hold the performance. Making it again would take as long, and repeat its warnings. */
    if (is_midi || strcmp(format, "svg") == 0) {
        SWAP(score, plain);
    }
    smuck_score_free(plain);
    const smuck_warnings warnings = {warn_of_output, &(batch_job){.output = job->output}};
    return smuck_score_write(score, job->output, format, 0, &warnings, error);
}

/** What was typed if that is an extension, such as "xml"; for a format's name, its usual one. */
static const char *extension_for(const char *typed, const char *format)
{
    typed += typed[0] == '.';
    return g_ascii_strcasecmp(typed, format) == 0 ? smuck_format_extension(format) : typed;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    const char *typed = option_text(args, "to");
    const char *output = option_text(args, "output");
    if (!typed && output && strcmp(output, "-") == 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "name the format of standard output with --to");
    }
    const char *format = typed ? smuck_format_choose(NULL, typed, error) : NULL;
    if (typed && !format) {
        return error->status;
    }
    const batch_task task = {"written", typed ? extension_for(typed, format) : NULL, convert};
    return batch_run(args, &task, error);
}

static const option_group own_options = {
    "Output",
    (const smuck_option[]){
        {"output", "FILE", "the file to write; - for standard output", 'o'},
        {"to", "FORMAT", "musicxml, mxl, mid, midi0, smk, json or svg, if no extension tells"},
        {"in-place", NULL, "let each input be replaced by its output"},
        {0},
    },
};

#define CONVERSION                                                                                 \
    .operands = "INPUT... (-o OUT | --out-dir FOLDER | --in-place)",                               \
    .groups = {&own_options, &batch_options, &input_options, &transform_options}, .run = run

const command command_convert = {
    .name = "convert",
    .summary = "Write scores in another format",
    .details = "MIDI files and SVG piano rolls hold the score as it is performed.",
    .examples = "smuck convert corpus/minuet.musicxml -o minuet.mid\n"
                "smuck convert corpus/*.musicxml --out-dir rolls --to svg",
    CONVERSION,
};

const command command_transform = {
    .name = "transform",
    .summary = "Change scores and write them",
    .details = "This is 'convert' by another name. Transforms are applied in the order given.",
    .examples = "smuck transform corpus/minuet.musicxml --to-key D --unfold -o minuet.mid\n"
                "smuck transform corpus/*.musicxml --transpose -2 --out-dir lower --to mid",
    CONVERSION,
};
