/** A plucked string, after Karplus and Strong: a burst of noise goes round a lossy delay line. */
#include <smuck/module.h>

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { LENGTH = 8192 }; // Samples in the longest string, which is below 24 Hz at 192 kHz.

typedef struct {
    float line[LENGTH];
    unsigned now;
    double tuner_in, tuner_out; /**< The memory of the filter that adds a fraction of a sample. */
    double level;               /**< How far the string has died away. */
} string;

enum { DECAY, BRIGHTNESS };
static const smuck_parameter parameters[] = {
    {"decay", 4, 0.05, 60}, // Seconds for a held note to fall by 60 dB.
    {"brightness", 0.5, 0, 1},
    {0},
};

static double period_of(const smuck_voice *voice)
{
    return fmin(fmax(voice->sample_rate / voice->frequency, 3), LENGTH - 2);
}

static void note_on(const smuck_voice *voice)
{
    static uint32_t seed = 1;
    string *self = voice->state;
    memset(self, 0, sizeof *self);
    self->level = 1;
    self->now = (unsigned)period_of(voice);

    const double softness = 0.95 - 0.9 * voice->parameters[BRIGHTNESS] * voice->velocity;
    double noise = 0;
    double mean = 0;
    for (unsigned i = 0; i < self->now; i++) {
        seed = seed * 1664525 + 1013904223;
        noise = softness * noise + (1 - softness) * (seed / 2147483648.0 - 1);
        // A share of the string's own shape gives every pluck a firm fundamental.
        self->line[i] = (float)(noise + 0.4 * sin(2 * M_PI * i / self->now));
        mean += self->line[i] / (double)self->now;
    }
    for (unsigned i = 0; i < self->now; i++) {
        self->line[i] = (float)((self->line[i] - mean) * 0.35 * voice->velocity);
    }
}

static bool render(const smuck_voice *voice, float *left, float *right, size_t frames)
{
    string *self = voice->state;
    const double period = period_of(voice);
    const double seconds = voice->held ? voice->parameters[DECAY] : 0.15;
    const double loss = pow(0.001, period / (seconds * voice->sample_rate));

    // Mixing in the sample before dulls the tone, and delays it by about `dulling`. High strings
    // get less of it, or they would die at once. An all-pass filter makes up the rest of a period.
    const double dulling = 0.5 * fmin(1, period * period / 10000);
    const double angle = 2 * M_PI / period;
    const double lag = atan2(dulling * sin(angle), 1 - dulling + dulling * cos(angle)) / angle;
    const unsigned whole = (unsigned)(period - lag - 0.3);
    const double fraction = period - lag - whole;
    const double tuning = sin((1 - fraction) * angle / 2) / sin((1 + fraction) * angle / 2);

    for (size_t i = 0; i < frames; i++, self->now++) {
        const double dulled = (1 - dulling) * self->line[(self->now - whole) % LENGTH] +
                              dulling * self->line[(self->now - whole - 1) % LENGTH];
        self->tuner_out = tuning * (dulled - self->tuner_out) + self->tuner_in;
        self->tuner_in = dulled;
        const float sample = (float)(loss * self->tuner_out);
        self->line[self->now % LENGTH] = sample;
        left[i] += sample;
        right[i] += sample;
    }
    self->level *= pow(loss, (double)frames / period);
    return self->level > 1e-5;
}

SMUCK_MODULE(.voice_size = sizeof(string), .parameters = parameters, .note_on = note_on,
             .render = render);
