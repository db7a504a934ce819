/* The preview instrument: a sine wave for each note, which starts and ends without a click. */
#include <orchestra/family.h>
#include <smuck/module.h>
#include <support/array.h>
#include <support/midi_parameters.h>

#include <math.h>

/** Oscillators beyond two for each voice, for the tails of a fast run on few voices. */
enum { SPARE_OSCILLATORS = 32, RELEASED = -1 };

static const double attack_seconds = 0.004;
static const double shortest_glide = 0.001;
static const double release_seconds = 0.02;
static const double full_amplitude = 0.25;

enum { PARAMETER_LEVEL, PARAMETER_DETUNE, PARAMETER_COUNT };

static const smuck_parameter parameters[PARAMETER_COUNT] = {{"level", 1, 0, 16},
                                                            {"detune", 0, -127, 127}};

/** It is not tied to a voice, so a stolen voice's old note still fades out. */
typedef struct {
    int voice;
    bool pedalled; /**< Released, and held by the pedal. */
    double pitch;
    double velocity;
    double values[PARAMETER_COUNT];
    uint32_t phase;
    uint32_t increment;
    float amplitude;
    float target;
    int ramp_frames;
    double glide;       /**< Seconds that a change of level takes. */
    double since_level; /**< Seconds since its level was set; infinite if it never was. */
} oscillator;

typedef struct {
    int sample_rate;
    double values[PARAMETER_COUNT];
    channel_pitch channel;
    bool pedal;
    size_t count;
    size_t capacity;
    oscillator sounding[];
} sine;

static void ramp(const sine *self, oscillator *tone, double target, double seconds)
{
    tone->target = (float)target;
    tone->ramp_frames = (int)ceil(seconds * self->sample_rate);
}

static bool is_held(const oscillator *tone)
{
    return tone->voice != RELEASED || tone->pedalled;
}

static void tune(const sine *self, oscillator *tone)
{
    const double pitch = tone->pitch + tone->values[PARAMETER_DETUNE] + self->channel.semitones;
    const double cycles = smuck_pitch_frequency(pitch) / self->sample_rate;
    const bool fits = cycles < 0.5; /* Past that it would fold back as a wrong note. */
    tone->increment = fits ? (uint32_t)llround(cycles * 0x1p32) : tone->increment;
    const double level = fits ? full_amplitude * tone->velocity * tone->values[PARAMETER_LEVEL] : 0;
    if (is_held(tone) && (float)level != tone->target) {
        ramp(self, tone, level, tone->glide);
    }
}

/** With every oscillator in use, at least half are released; the quietest of those gives way. */
static oscillator *claim(sine *self)
{
    if (self->count < self->capacity) {
        return &self->sounding[self->count++];
    }
    oscillator *quietest = self->sounding;
    for (oscillator *tone = self->sounding; tone < self->sounding + self->count; tone++) {
        if (tone->voice == RELEASED &&
            (quietest->voice != RELEASED || tone->amplitude < quietest->amplitude)) {
            quietest = tone;
        }
    }
    return quietest;
}

static void note_on(void *state, int voice, const smuck_played_note *note)
{
    sine *self = state;
    oscillator *tone = claim(self);
    *tone = (oscillator){voice, .pitch = note->pitch, .velocity = note->velocity,
                         .glide = attack_seconds, .since_level = INFINITY};
    memcpy(tone->values, self->values, sizeof tone->values);
    tune(self, tone);
}

static void note_off(void *state, int voice, const smuck_played_note *note)
{
    (void)note;
    sine *self = state;
    for (oscillator *tone = self->sounding; tone < self->sounding + self->count; tone++) {
        if (tone->voice == voice) {
            tone->voice = RELEASED;
            tone->pedalled = self->pedal;
        }
    }
}

static void control(void *state, const smuck_event *event)
{
    sine *self = state;
    channel_pitch_apply(&self->channel, event);
    if (event->kind == SMUCK_EVENT_CONTROLLER &&
        (event->number == SMUCK_CC_SUSTAIN || event->number == SMUCK_CC_RESET)) {
        self->pedal = event->number == SMUCK_CC_SUSTAIN && event->value >= 64;
    }
    for (oscillator *tone = self->sounding; tone < self->sounding + self->count; tone++) {
        tone->pedalled &= self->pedal;
        tune(self, tone);
    }
}

static int find(void *state, const char *name, double *value)
{
    (void)state;
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        if (strcmp(name, parameters[i].name) == 0) {
            *value = parameters[i].initial;
            return i;
        }
    }
    return -1;
}

static void list(void *state, smuck_range_visitor *visit, void *context)
{
    (void)state;
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        visit(context, parameters[i].name, parameters[i].least, parameters[i].most);
    }
}

/** Each of a stream of levels is reached as the next comes, so that an envelope keeps its shape. */
static void pace_glide(oscillator *tone)
{
    if (tone->since_level > 0) {
        tone->glide = fmin(fmax(tone->since_level, shortest_glide), attack_seconds);
    }
    tone->since_level = 0;
}

static void set(void *state, int index, int voice, double value)
{
    sine *self = state;
    value = fmin(fmax(value, parameters[index].least), parameters[index].most);
    if (voice == SMUCK_EVERY_VOICE) {
        self->values[index] = value;
    }
    for (oscillator *tone = self->sounding; tone < self->sounding + self->count; tone++) {
        if (voice == SMUCK_EVERY_VOICE || tone->voice == voice) {
            tone->values[index] = value;
            if (index == PARAMETER_LEVEL) {
                pace_glide(tone);
            }
            tune(self, tone);
        }
    }
}

/** sin(pi x) from -1 to 1, to about -120 dB. */
static float sine_of(float x)
{
    const float square = x * x;
    const float series =
        3.1415913F +
        square *
            (-2.0260839F + square * (0.5237813F + square * (-0.0744613F + square * 0.0059746F)));
    return x * (1 - square) * series;
}

static void add_wave(oscillator *tone, float *restrict out, int frames, float slope)
{
    const float amplitude = tone->amplitude;
    const uint32_t increment = tone->increment;
    uint32_t phase = tone->phase;
    for (int i = 0; i < frames; i++, phase += increment) {
        out[i] += sine_of((float)(int32_t)phase * 0x1p-31F) * (amplitude + slope * (float)i);
    }
    tone->phase = phase;
    tone->amplitude += slope * (float)frames;
}

/**
 * A release waits for the attack to finish, so that the shortest note is heard. False when over.
 */
static bool render_tone(const sine *self, oscillator *tone, float *out, int frames)
{
    for (int done = 0;;) {
        if (tone->ramp_frames == 0) {
            tone->amplitude = tone->target;
            if (is_held(tone)) {
                add_wave(tone, out + done, frames - done, 0);
                return true;
            }
            if (tone->target == 0) {
                return false;
            }
            ramp(self, tone, 0, release_seconds);
        }
        if (done == frames) {
            return true;
        }
        const int count = tone->ramp_frames < frames - done ? tone->ramp_frames : frames - done;
        add_wave(tone, out + done, count,
                 (tone->target - tone->amplitude) / (float)tone->ramp_frames);
        tone->ramp_frames -= count;
        done += count;
    }
}

static bool render(void *state, float *left, float *right, size_t frames)
{
    sine *self = state;
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        self->sounding[i].since_level += (double)frames / self->sample_rate;
        if (render_tone(self, &self->sounding[i], left, (int)frames)) {
            self->sounding[kept++] = self->sounding[i];
        }
    }
    self->count = kept;
    memcpy(right, left, frames * sizeof *left);
    return kept > 0;
}

static smuck_instrument *make(const instrument_request *request, smuck_error *error)
{
    (void)error;
    static const smuck_instrument_type type = {
        sizeof type,      note_on,      note_off,     control,      set,
        .render = render, .find = find, .free = free, .list = list,
    };
    const size_t capacity = 2 * (size_t)request->voices + SPARE_OSCILLATORS;
    sine *self = malloc(sizeof *self + capacity * sizeof(oscillator));
    if (!self) {
        return NULL;
    }
    *self = (sine){request->sample_rate, .capacity = capacity};
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        self->values[i] = parameters[i].initial;
    }
    return smuck_instrument_new(&type, self, "sine", request->voices);
}

static bool claims(const char *spec)
{
    return strcmp(spec, "sine") == 0;
}

const instrument_family sine_family = {"sine", claims, make, .harmless = true};
