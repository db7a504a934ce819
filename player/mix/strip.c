/* One instrument's share of a block: its messages, each at its sample, and its sound between. */
#include "instrument.h"

#include "samples.h"

#include <support/monotonic.h>

#include <math.h>
#include <stdalign.h>

/** Levels move over this long, which is too slow to click and too quick to seem late. */
static const double glide_seconds = 0.01;

/** Louder than this is as broken as NaN, and could overflow the sum. */
static const float sane_level = 1e9F;

static int glide_length(const mix_block *block)
{
    return (int)ceil(glide_seconds * block->sample_rate);
}

static void glide_to_silence(strip *channel, int frames)
{
    memset(channel->targets, 0, sizeof channel->targets);
    channel->glide_frames = frames;
}

static void retire(smuck_instrument *leaving, int fade_frames, const mix_block *block)
{
    if (leaving->host) {
        leaving->done = true; /* Its tail is part of its host's sound. */
        return;
    }
    leaving->strip.retiring = true;
    leaving->strip.tail_frames = (smuck_sample)MAX_TAIL_SECONDS * block->sample_rate;
    if (fade_frames > 0) {
        leaving->strip.tail_frames = fade_frames;
        glide_to_silence(&leaving->strip, fade_frames);
    }
}

static void play(const message *due, const mix_block *block)
{
    smuck_instrument *instrument = due->instrument;
    strip *channel = &instrument->strip;
    if (instrument->type.deadline) {
        instrument->type.deadline(instrument->state, (double)due->sample / block->sample_rate);
    }
    message_play(due);
    if (due->kind == MESSAGE_LEVELS) {
        memcpy(channel->targets, due->levels, sizeof channel->targets);
        channel->glide_frames = channel->sounding ? glide_length(block) : 0;
    } else if (due->kind == MESSAGE_FADE_IN) {
        memset(channel->levels, 0, sizeof channel->levels);
        channel->glide_frames = due->fade_frames;
    } else if (due->kind == MESSAGE_RETIRE) {
        retire(instrument, due->fade_frames, block);
    }
}

static void add_to_buses(strip *channel, const float *left, const float *right, int offset,
                         int frames, const mix_block *block)
{
    float steps[BUS_COUNT] = {0};
    for (bus each = 0; each < BUS_COUNT; each++) {
        if (channel->glide_frames == 0) {
            channel->levels[each] = channel->targets[each];
        } else {
            steps[each] =
                (channel->targets[each] - channel->levels[each]) / (float)channel->glide_frames;
        }
    }
    const float *levels = channel->levels;
    float *const *buses = block->buses;
    samples_add(buses[BUS_LEFT] + offset, left, frames, levels[BUS_LEFT], steps[BUS_LEFT]);
    samples_add(buses[BUS_RIGHT] + offset, right, frames, levels[BUS_RIGHT], steps[BUS_RIGHT]);
    samples_add(buses[BUS_REVERB] + offset, left, frames, levels[BUS_REVERB], steps[BUS_REVERB]);
    samples_add(buses[BUS_REVERB] + offset, right, frames, levels[BUS_REVERB], steps[BUS_REVERB]);
    for (bus each = 0; each < BUS_COUNT; each++) {
        channel->levels[each] += steps[each] * (float)frames;
    }
    channel->glide_frames -= channel->glide_frames > 0 ? frames : 0;
}

/** How many of `wanted` frames can be rendered before the levels next change course. */
static int steady_frames(strip *channel, int wanted, const mix_block *block)
{
    int frames = wanted < SMUCK_MOST_FRAMES ? wanted : SMUCK_MOST_FRAMES;
    if (channel->retiring) {
        const smuck_sample before_fading = channel->tail_frames - glide_length(block);
        if (before_fading <= 0) {
            glide_to_silence(channel, (int)channel->tail_frames);
        } else if (before_fading < frames) {
            frames = (int)before_fading;
        }
    }
    return channel->glide_frames > 0 && channel->glide_frames < frames ? channel->glide_frames
                                                                       : frames;
}

static void render_stretch(smuck_instrument *instrument, int from, int to, const mix_block *block)
{
    strip *channel = &instrument->strip;
    alignas(64) float left[SMUCK_MOST_FRAMES];
    alignas(64) float right[SMUCK_MOST_FRAMES];
    for (bool more = true; more && from < to;) {
        if (channel->retiring && channel->tail_frames <= 0) {
            channel->sounding = false;
            return;
        }
        const int frames = steady_frames(channel, to - from, block);
        const size_t count = (size_t)frames;
        memset(left, 0, count * sizeof *left);
        memset(right, 0, count * sizeof *right);
        more = channel->sounding = instrument->type.render(instrument->state, left, right, count);
        const float peak = samples_peak(left, count) + samples_peak(right, count);
        if (peak < sane_level) {
            channel->peak = fmaxf(channel->peak, peak);
            add_to_buses(channel, left, right, from, frames, block);
        } else {
            instrument->faulty = true;
        }
        channel->tail_frames -= channel->retiring ? frames : 0;
        from += frames;
    }
}

void strip_render(smuck_instrument *instrument, const mix_block *block)
{
    strip *channel = &instrument->strip;
    const double started = block->timed ? monotonic_time() : 0;
    const bool audible = instrument->type.render && block->buses[BUS_LEFT];
    bool woken = false;
    int done = 0;
    channel->peak = 0;
    for (const message *due = channel->first;; due = due->next) {
        const smuck_sample offset = due ? due->sample - block->start : block->frames;
        const int until = offset < done            ? done
                          : offset < block->frames ? (int)offset
                                                   : block->frames;
        if (audible && until > done && (channel->sounding || woken)) {
            render_stretch(instrument, done, until, block);
            woken = false;
        }
        done = until;
        if (!due) {
            break;
        }
        play(due, block);
        woken = true;
    }
    channel->first = NULL;
    channel->sounding = audible && (channel->sounding || woken);
    if (block->timed) {
        const int guests = instrument->guests;
        instrument->nanoseconds +=
            (uint64_t)((monotonic_time() - started) * 1e9 / (guests > 0 ? guests : 1));
    }
}
