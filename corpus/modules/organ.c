/** A complete polyphonic instrument: a sine and its octave, with soft edges. */
#include <smuck/module.h>

#include <math.h>

/** What each voice remembers. It starts as zeros. */
typedef struct {
    double phase, level;
} pipe_state;

/** Users set these by name; the code reads them by number. */
enum { BRIGHTNESS, RELEASE };
static const smuck_parameter parameters[] = {
    {"brightness", 0.3, 0, 1},
    {"release", 0.05, 0.001, 10},
    {0},
};

/** Adds one voice to the output, and says whether it still sounds. */
static bool render(const smuck_voice *voice, float *left, float *right, size_t frames)
{
    pipe_state *self = voice->state;
    const double target = voice->held ? 0.15 * voice->velocity : 0;
    const double seconds = voice->held ? 0.005 : voice->parameters[RELEASE];
    const double ease = 1 - exp(-1 / (seconds * voice->sample_rate));
    const double step = 2 * M_PI * voice->frequency / voice->sample_rate;
    for (size_t i = 0; i < frames; i++) {
        self->level += (target - self->level) * ease;
        self->phase = fmod(self->phase + step, 2 * M_PI);
        const double wave = sin(self->phase) + voice->parameters[BRIGHTNESS] * sin(2 * self->phase);
        left[i] += (float)(self->level * wave);
        right[i] += (float)(self->level * wave);
    }
    return voice->held || self->level > 1e-5;
}

SMUCK_MODULE(.voice_size = sizeof(pipe_state), .parameters = parameters, .render = render);
