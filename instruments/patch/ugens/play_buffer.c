#include "recording.h"

#include <math.h>

enum { TRIGGER, SPEED, START, END, LOOP, CHANNEL };
enum { NEAREST, LINEAR };

typedef struct {
    double place;
    double trigger;
    bool playing;
} buffer_player;

/** The frames that are played, first and last included. */
typedef struct {
    const recording *sound;
    int channel;
    int64_t first;
    int64_t last;
    bool loops;
} excerpt;

static double sample_at(const excerpt *part, int64_t frame)
{
    const int64_t length = part->last - part->first + 1;
    if (frame < part->first || frame > part->last) {
        if (!part->loops) {
            return 0;
        }
        frame = part->first + ((frame - part->first) % length + length) % length;
    }
    return part->sound->samples[frame * part->sound->channels + part->channel];
}

static double interpolate(const excerpt *part, double place, int interpolation)
{
    const int64_t frame = (int64_t)place;
    const double along = place - (double)frame;
    const double here = sample_at(part, frame);
    if (interpolation == NEAREST || along == 0) {
        return here;
    }
    const double next = sample_at(part, frame + 1);
    if (interpolation == LINEAR) {
        return here + (next - here) * along;
    }
    const double slope_here = (next - sample_at(part, frame - 1)) / 2;
    const double slope_next = (sample_at(part, frame + 2) - here) / 2;
    const double cubic = slope_here + slope_next - 2 * (next - here);
    return here + along * (slope_here + along * (next - here - slope_here - cubic + along * cubic));
}

static void run(ugen_block *block)
{
    buffer_player *self = block->state;
    const recording *sound = block->setup->recording;
    const feed *in = block->in;
    const double last = (double)sound->frames - 1;
    for (int i = 0; i < block->frames; i++) {
        const double speed = clamped(feed_at(in[SPEED], i), -1e4, 1e4);
        const bool triggered = rises(feed_at(in[TRIGGER], i), &self->trigger);
        const excerpt part = {
            sound,
            (int)clamped(feed_at(in[CHANNEL], i), 0, sound->channels - 1),
            (int64_t)(clamped(feed_at(in[START], i), 0, 1) * last),
            (int64_t)(clamped(feed_at(in[END], i), 0, 1) * last),
            feed_at(in[LOOP], i) > 0 && self->trigger > 0,
        };
        const double length = sound->frames > 0 ? (double)(part.last - part.first + 1) : 0;
        self->place = triggered ? (double)(speed < 0 ? part.last : part.first) : self->place;
        self->playing |= triggered;
        const double into = self->place - (double)part.first;
        if (into < 0 || into >= length) {
            self->playing = part.loops && length > 0;
            self->place -= self->playing ? floor(into / length) * length : 0;
        }
        block->out[i] =
            self->playing ? (float)interpolate(&part, self->place, block->setup->option) : 0;
        self->place += self->playing ? speed * sound->sample_rate / block->sample_rate : 0;
    }
}

/* clang-format off */
const ugen ugens_buffers[] = {
    {"playBuffer", "plays a sound file when the trigger rises; start and end are 0 to 1", run,
     sizeof(buffer_player),
     {{"trigger", 1}, {"speed", 1}, {"start", 0}, {"end", 1}, {"loop", 0}, {"channel", 0},
      {"buffer", 0, INPUT_BUFFER}},
     .option = {"interpolation", ugen_interpolations, LINEAR}},
    {0},
};
/* clang-format on */
