#include "sound.h"

#include <support/array.h>

#include <math.h>
#include <sndfile.h>
#include <stdio.h>

static ARRAY(float *) buffers;

static float *new_buffer(size_t frames)
{
    float *samples = calloc(frames + 1, sizeof(float[2]));
    if (!samples || !ARRAY_PUSH(buffers, samples)) {
        abort();
    }
    return samples;
}

recording recording_read(const char *path)
{
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    if (!file || info.channels != 2) {
        fprintf(stderr, "%s is not a stereo sound file: %s\n", path, sf_strerror(file));
        abort();
    }
    float *samples = new_buffer((size_t)info.frames);
    const sf_count_t frames = sf_readf_float(file, samples, info.frames);
    sf_close(file);
    return (recording){samples, (size_t)frames, info.samplerate};
}

recording recording_render(smuck_engine *engine, double seconds)
{
    const int sample_rate = smuck_engine_sample_rate(engine);
    const size_t frames = (size_t)llround(seconds * sample_rate);
    float *samples = new_buffer(frames);
    smuck_engine_render(engine, samples, frames);
    return (recording){samples, frames, sample_rate};
}

recording recording_between(recording whole, double from, double to)
{
    const size_t end = (size_t)fmin(round(to * whole.sample_rate), (double)whole.frames);
    const size_t first = (size_t)fmin(fmax(round(from * whole.sample_rate), 0), (double)end);
    return (recording){whole.samples + 2 * first, end - first, whole.sample_rate};
}

double recording_seconds(recording sound)
{
    return (double)sound.frames / sound.sample_rate;
}

/** Unlike fmax(), it lets a NaN through. */
static double larger(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

double recording_peak(recording sound)
{
    double peak = 0;
    for (size_t i = 0; i < 2 * sound.frames; i++) {
        peak = larger(peak, fabsf(sound.samples[i]));
    }
    return peak;
}

double recording_rms(recording sound, side channel)
{
    double sum = 0;
    for (size_t i = channel; i < 2 * sound.frames; i += 2) {
        sum += (double)sound.samples[i] * sound.samples[i];
    }
    return sqrt(sum / (double)sound.frames);
}

double recording_roughness(recording sound)
{
    double step = 0;
    for (size_t i = 2; i < 2 * sound.frames; i++) {
        step = larger(step, fabsf(sound.samples[i] - sound.samples[i - 2]));
    }
    return step;
}

double recording_onset(recording sound, double level)
{
    for (size_t frame = 0; frame < sound.frames; frame++) {
        if (fabsf(sound.samples[2 * frame]) > level ||
            fabsf(sound.samples[2 * frame + 1]) > level) {
            return (double)frame / sound.sample_rate;
        }
    }
    return INFINITY;
}

/** Goertzel's recurrence, under a bell-shaped window. */
double recording_level_at(recording sound, double pitch)
{
    const double feedback = 2 * cos(2 * M_PI * smuck_pitch_frequency(pitch) / sound.sample_rate);
    double last = 0;
    double before = 0;
    double weight = 0;
    for (size_t i = 0; i < sound.frames; i++) {
        const double along = ((double)i + 0.5) / (double)sound.frames;
        const double window = along * along * (1 - along) * (1 - along);
        const double next = sound.samples[2 * i] * window + feedback * last - before;
        before = last;
        last = next;
        weight += window;
    }
    return 2 * sqrt(fmax(last * last + before * before - feedback * last * before, 0)) / weight;
}

static double strongest(recording sound, double least, double most, double step)
{
    double best = least;
    double best_level = -1;
    for (int i = 0; least + i * step <= most; i++) {
        const double level = recording_level_at(sound, least + i * step);
        if (level > best_level) {
            best = least + i * step;
            best_level = level;
        }
    }
    return best;
}

double recording_pitch(recording sound, double least, double most)
{
    const double coarse_step = 0.1;
    const double rough = strongest(sound, least, most, coarse_step);
    return strongest(sound, rough - coarse_step, rough + coarse_step, 0.01);
}

double recording_difference(recording a, recording b)
{
    double largest = 0;
    for (size_t i = 0; i < 2 * a.frames && i < 2 * b.frames; i++) {
        largest = larger(largest, fabsf(a.samples[i] - b.samples[i]));
    }
    return largest;
}
