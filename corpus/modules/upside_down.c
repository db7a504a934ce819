/** Plays a score upside down: each pitch is mirrored, so that the bass becomes the treble. */
#include <smuck/module.h>

#include <math.h>

typedef struct {
    double phase, level;
} tone;

/** The pitch that stays where it is. At first, a pitch p sounds as 127 - p. */
enum { AXIS };
static const smuck_parameter parameters[] = {{"axis", 63.5, 0, 127}, {0}};

static bool render(const smuck_voice *voice, float *left, float *right, size_t frames)
{
    tone *self = voice->state;
    const double mirrored = 2 * voice->parameters[AXIS] - voice->pitch;
    const double cycles = 440 * exp2((mirrored - 69) / 12) / voice->sample_rate;
    const double goal = voice->held && cycles < 0.5 ? 0.2 * voice->velocity : 0;
    const double glide = 1 - exp(-100 / voice->sample_rate);
    for (size_t i = 0; i < frames; i++) {
        self->level += (goal - self->level) * glide;
        self->phase = fmod(self->phase + cycles, 1);
        const float sample = (float)(self->level * sin(2 * M_PI * self->phase));
        left[i] += sample;
        right[i] += sample;
    }
    return voice->held || self->level > 1e-5;
}

SMUCK_MODULE(.voice_size = sizeof(tone), .parameters = parameters, .render = render);
