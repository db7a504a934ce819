#include "command.h"
#include "playing/rendering.h"

#include <sys/stat.h>

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return a && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static smuck_status run(const arguments *args, smuck_error *error)
{
    static const char *const formats[] = {"int16", "int24", "float", NULL};
    const char *output = argument(args, "output");
    size_t format = SMUCK_FORMAT_16_BIT;
    long threads = processor_count();
    if (argument_choice(args, "format", formats, &format, error) ||
        argument_integer(args, "jobs", 1, 256, &threads, error)) {
        return error->status;
    }
    if (!output) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "name the sound file with -o");
    }
    if (is_same_file(input_path(args), output)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s is the input", output);
    }
    recital self = {0};
    smuck_status status = rendering_open(&self, args, (int)threads, error);
    status =
        status ? status : rendering_write(&self, output, (smuck_sample_format)format, true, error);
    return recital_close(&self, status, error);
}

static const option_group own_options = {
    "Output",
    (const option[]){
        {"output", "FILE", "a .wav, .flac, .ogg, .aiff or .rf64 file; - for standard output", 'o'},
        {"format", "FORMAT", "int16 or int24, kept from clipping; or float, untouched"},
        {"jobs", "N", "threads to render on (all processors)", 'j'},
        {0},
    },
};

const command command_render = {
    .name = "render",
    .operands = "INPUT -o OUT.wav",
    .summary = "Play a score into a sound file",
    .examples = "smuck render corpus/minuet.musicxml -o minuet.wav --to m9 --rate 1.25\n"
                "smuck render -e 'c4|e e g c5|h' -o arpeggio.flac --instrument gm:harp --loop=2",
    .groups = {&own_options, PIECE_OPTION_GROUPS, &stage_options},
    .run = run,
};
