#include "reverb.h"

#include "samples.h"

#include <math.h>
#include <stdlib.h>

enum { LINES = 8 };

/** No two have a simple ratio, so that their echoes do not pile up. */
static const double line_seconds[LINES] = {0.0297, 0.0371, 0.0411, 0.0437,
                                           0.0533, 0.0599, 0.0677, 0.0793};
static const double decay_seconds = 1.8; /**< To fall by 60 dB. */
static const double damping_hertz = 6000;
static const float input_level = 0.18F;

typedef struct {
    float *samples;
    int length;
    int position;
    float feedback;
    float damped;
} delay_line;

struct reverb {
    delay_line lines[LINES];
    float damping;
    int quiet_frames;
    float memory[];
};

reverb *reverb_new(int sample_rate)
{
    int lengths[LINES];
    size_t total = 0;
    for (int i = 0; i < LINES; i++) {
        lengths[i] = (int)(line_seconds[i] * sample_rate) | 1;
        total += (size_t)lengths[i];
    }
    reverb *room = calloc(1, sizeof *room + total * sizeof(float));
    if (!room) {
        return NULL;
    }
    float *next = room->memory;
    for (int i = 0; i < LINES; next += lengths[i++]) {
        const float feedback = (float)pow(1e-3, line_seconds[i] / decay_seconds);
        room->lines[i] = (delay_line){.samples = next, .length = lengths[i], .feedback = feedback};
    }
    room->damping = (float)-expm1(-2 * M_PI * damping_hertz / sample_rate);
    room->quiet_frames = lengths[LINES - 1];
    return room;
}

/** A Hadamard matrix, which feeds every line to every other and keeps their energy. */
static void scatter(float taps[LINES])
{
    for (int span = 1; span < LINES; span *= 2) {
        for (int i = 0; i < LINES; i++) {
            if (!(i & span)) {
                const float first = taps[i];
                taps[i] = (first + taps[i + span]) * (float)M_SQRT1_2;
                taps[i + span] = (first - taps[i + span]) * (float)M_SQRT1_2;
            }
        }
    }
}

bool reverb_render(reverb *room, const float *input, float *left, float *right, int frames)
{
    const int longest = room->lines[LINES - 1].length;
    float peak = samples_peak(input, (size_t)frames);
    if (peak == 0 && room->quiet_frames >= longest) {
        return false;
    }
    for (int frame = 0; frame < frames; frame++) {
        float taps[LINES];
        for (int i = 0; i < LINES; i++) {
            delay_line *line = &room->lines[i];
            line->damped += (line->samples[line->position] - line->damped) * room->damping;
            taps[i] = line->damped * line->feedback;
        }
        scatter(taps);
        left[frame] += taps[1];
        right[frame] += taps[2];
        peak = fmaxf(peak, fabsf(taps[1]) + fabsf(taps[2]));
        for (int i = 0; i < LINES; i++) {
            delay_line *line = &room->lines[i];
            line->samples[line->position] = taps[i] + input[frame] * input_level;
            line->position = line->position + 1 < line->length ? line->position + 1 : 0;
        }
    }
    if (peak > SILENT_LEVEL) {
        room->quiet_frames = 0;
    } else if (room->quiet_frames < longest) {
        room->quiet_frames += frames;
    }
    return true;
}
