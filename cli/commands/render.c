#include "batch/batch.h"
#include "command.h"
#include "rendering.h"

#include <session/option_table.h>

#include <pthread.h>

static const char *const sample_formats[] = {"int16", "int24", "float", NULL};
static const char *const file_types[] = {"wav", "flac", "ogg", "aiff", "rf64", NULL};

static smuck_status render(const batch_job *job, smuck_error *error)
{
    /* FluidSynth fills in tables of its own when its first synthesizer is made, with no lock. */
    static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;
    const smuck_sample_format format =
        (smuck_sample_format)option_number(job->args, "format", SMUCK_FORMAT_16_BIT);
    main_piece self = {0};
    pthread_mutex_lock(&opening);
    smuck_status status = rendering_open(&self, job->args, job->threads, error);
    pthread_mutex_unlock(&opening);
    if (!status) {
        status = rendering_write(&self, job->output, format, job->alone, error);
    }
    return main_piece_close(self.session, status, error);
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    const size_t type = (size_t)option_number(args, "type", 0);
    if (option_text(args, "type") && option_text(args, "output")) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--type is for --out-dir; with -o, the file's extension tells");
    }
    return batch_run(args, &(batch_task){"rendered", file_types[type], render}, error);
}

static const option_group own_options = {
    "Output",
    (const smuck_option[]){
        {"output", "FILE", "a .wav, .flac, .ogg, .aiff or .rf64 file; - for standard output", 'o'},
        {"format", "FORMAT", "int16 or int24, kept from clipping; or float, untouched",
         .type = SMUCK_OPTION_CHOICE, .choices = sample_formats},
        {"type", "TYPE", "for --out-dir: wav, flac, ogg, aiff or rf64 (wav)",
         .type = SMUCK_OPTION_CHOICE, .choices = file_types},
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
    .groups = {&own_options, &batch_options, PIECE_OPTION_GROUPS, &engine_options},
    .run = run,
};
