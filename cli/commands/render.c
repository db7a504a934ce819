#include "batch/batch.h"
#include "command.h"
#include "playing/rendering.h"

#include <pthread.h>

static const char *const sample_formats[] = {"int16", "int24", "float", NULL};
static const char *const file_types[] = {"wav", "flac", "ogg", "aiff", "rf64", NULL};

static smuck_status render(const batch_job *job, smuck_error *error)
{
    /* FluidSynth fills in tables of its own when its first synthesizer is made, with no lock. */
    static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;
    size_t format = SMUCK_FORMAT_16_BIT;
    argument_choice(job->args, "format", sample_formats, &format, NULL);
    recital self = {0};
    pthread_mutex_lock(&opening);
    smuck_status status = rendering_open(&self, job->args, job->threads, error);
    pthread_mutex_unlock(&opening);
    if (!status) {
        status =
            rendering_write(&self, job->output, (smuck_sample_format)format, job->alone, error);
    }
    return recital_close(&self, status, error);
}

static smuck_status run(const arguments *args, smuck_error *error)
{
    size_t format = 0;
    size_t type = 0;
    if (argument_choice(args, "format", sample_formats, &format, error) ||
        argument_choice(args, "type", file_types, &type, error)) {
        return error->status;
    }
    if (argument(args, "type") && argument(args, "output")) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--type is for --out-dir; with -o, the file's extension tells");
    }
    return batch_run(args, &(batch_task){"rendered", file_types[type], render}, error);
}

static const option_group own_options = {
    "Output",
    (const option[]){
        {"output", "FILE", "a .wav, .flac, .ogg, .aiff or .rf64 file; - for standard output", 'o'},
        {"format", "FORMAT", "int16 or int24, kept from clipping; or float, untouched"},
        {"type", "TYPE", "for --out-dir: wav, flac, ogg, aiff or rf64 (wav)"},
        {0},
    },
};

const command command_render = {
    .name = "render",
    .operands = "INPUT... (-o OUT.wav | --out-dir FOLDER)",
    .summary = "Play a score into a sound file",
    .examples = "smuck render corpus/minuet.musicxml -o minuet.wav --to m9 --rate 1.25\n"
                "smuck render -e 'c4|e e g c5|h' -o arpeggio.flac --instrument gm:harp --loop=2\n"
                "smuck render corpus/*.musicxml --out-dir previews --type ogg --duration 2",
    .groups = {&own_options, &batch_options, PIECE_OPTION_GROUPS, &stage_options},
    .run = run,
};
