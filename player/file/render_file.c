#include "engine/engine.h"
#include "sound_writer.h"

/** A tail is rendered in short blocks, so that the file ends soon after the sound does. */
enum { TAIL_FRAMES = 256 };

/** A file that is cut short would end in a click. */
static void fade_end(float *stereo, int frames)
{
    const int length = frames < TAIL_FRAMES ? frames : TAIL_FRAMES;
    float *end = stereo + 2 * (ptrdiff_t)frames;
    for (int i = 0; i < 2 * length; i++) {
        end[-1 - i] *= (float)i / (float)(2 * length);
    }
}

smuck_status smuck_engine_render_file(smuck_engine *engine, const char *path,
                                      smuck_sample_format format, smuck_sample most,
                                      smuck_progress *progress, void *context, smuck_error *error)
{
    smuck_error own;
    error = error ? error : &own;
    if (engine->live) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "a live engine cannot render a file");
    }
    sound_writer *writer = sound_writer_open(path, engine->sample_rate, format, error);
    if (!writer) {
        return error->status;
    }
    float *stereo = malloc(sizeof(float[MIXER_MAX_FRAMES][2]));
    smuck_status status = smuck_check(error, stereo ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    smuck_sample written = 0;
    while (stereo && !status && (most <= 0 || written < most) &&
           !engine_has_finished(engine, smuck_engine_now(engine))) {
        const bool busy = smuck_engine_is_busy(engine);
        int frames = busy ? MIXER_MAX_FRAMES : TAIL_FRAMES;
        frames = most > 0 && most - written < frames ? (int)(most - written) : frames;
        frames = engine_render_block(engine, stereo, frames, busy);
        written += frames;
        if (written == most && format != SMUCK_FORMAT_FLOAT) {
            fade_end(stereo, frames);
        }
        status = sound_writer_write(writer, stereo, (size_t)frames, error);
        if (!status && progress && !progress(context, written)) {
            status = smuck_fail(error, SMUCK_ERROR_SYSTEM, "the render was given up");
        }
    }
    free(stereo);
    if (status) {
        sound_writer_discard(writer);
        return status;
    }
    return sound_writer_commit(writer, error);
}
