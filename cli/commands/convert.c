#include "command.h"
#include "input.h"
#include "report.h"

#include <smuck/file.h>

static smuck_status run(const arguments *args, smuck_error *error)
{
    const char *output = argument(args, "output");
    if (!output) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "expected -o FILE");
    }
    const char *format = smuck_format_choose(output, argument(args, "to"), error);
    smuck_score *written = NULL;
    smuck_score *plain = format ? input_perform(args, 0, &written, error) : NULL;
    if (!plain) {
        return error->status;
    }
    const smuck_status status =
        smuck_score_write(written, output, format, 0, &reported_warnings, error);
    smuck_score_free(plain);
    smuck_score_free(written);
    return status;
}

static const option_group own_options = {
    "Output",
    (const option[]){
        {"output", "FILE", "the file to write; - for standard output", 'o'},
        {"to", "FORMAT", "the format, if the file's extension does not tell"},
        {0},
    },
};

const command command_convert = {
    .name = "convert",
    .operands = "INPUT",
    .summary = "Write a score in another format",
    .examples = "smuck convert corpus/minuet.musicxml -o minuet.mid",
    .groups = {&input_options, &own_options},
    .run = run,
};
