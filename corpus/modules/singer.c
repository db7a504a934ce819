/** A voice that sings "ah". The longer a note is written, the wider its vibrato. */
#include <smuck/module.h>

#include <math.h>

enum { HARMONICS = 16 };

typedef struct {
    double strengths[HARMONICS];
    double phase, level;
    double sway; /**< The vibrato's phase. */
    double age;  /**< Seconds. */
} singer;

enum { VIBRATO, SPEED };
static const smuck_parameter parameters[] = {
    {"vibrato", 0.15, 0, 2}, // Semitones each way for each beat of the note, up to eight beats.
    {"speed", 5.5, 0.1, 20}, // Hertz.
    {0},
};

/** How strongly the mouth passes a frequency when it is shaped for "ah". */
static double vowel(double hertz)
{
    static const struct {
        double centre, width, height;
    } formants[] = {{750, 200, 3}, {1150, 250, 2}, {2800, 400, 1.5}};
    double gain = 0.4;
    for (size_t i = 0; i < sizeof formants / sizeof *formants; i++) {
        const double distance = (hertz - formants[i].centre) / formants[i].width;
        gain += formants[i].height / (1 + distance * distance);
    }
    return gain;
}

static void note_on(const smuck_voice *voice)
{
    singer *self = voice->state;
    self->age = 0;
    double power = 1e-9;
    for (int k = 0; k < HARMONICS; k++) {
        const double hertz = (k + 1) * voice->frequency;
        self->strengths[k] = hertz < 0.42 * voice->sample_rate ? vowel(hertz) / (k + 1) : 0;
        power += self->strengths[k] * self->strengths[k];
    }
    for (int k = 0; k < HARMONICS; k++) {
        self->strengths[k] /= sqrt(power);
    }
}

/** Each harmonic follows from the two below it, so one sine and one cosine give them all. */
static double sum_harmonics(const singer *self)
{
    const double twice_cosine = 2 * cos(self->phase);
    double below = 0;
    double harmonic = sin(self->phase);
    double sum = 0;
    for (int k = 0; k < HARMONICS; k++) {
        sum += self->strengths[k] * harmonic;
        const double above = twice_cosine * harmonic - below;
        below = harmonic;
        harmonic = above;
    }
    return sum;
}

static bool render(const smuck_voice *voice, float *left, float *right, size_t frames)
{
    singer *self = voice->state;
    const double moment = 1 / voice->sample_rate;
    const double width = voice->parameters[VIBRATO] * fmin(voice->beats, 8);
    const double loudness = voice->held ? 0.15 * voice->velocity : 0;
    for (size_t i = 0; i < frames; i++) {
        self->age += moment;
        self->level += (loudness - self->level) * moment / 0.03;
        self->sway = fmod(self->sway + 2 * M_PI * voice->parameters[SPEED] * moment, 2 * M_PI);
        const double semitones = width * fmin(self->age / 0.3, 1) * sin(self->sway);
        const double hertz = voice->frequency * exp2(semitones / 12);
        self->phase = fmod(self->phase + 2 * M_PI * hertz * moment, 2 * M_PI);
        const float sample = (float)(self->level * sum_harmonics(self));
        left[i] += sample;
        right[i] += sample;
    }
    return voice->held || self->level > 1e-5;
}

SMUCK_MODULE(.voice_size = sizeof(singer), .parameters = parameters, .note_on = note_on,
             .render = render);
