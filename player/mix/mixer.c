#include "mixer.h"

#include "samples.h"

#include <stdlib.h>

enum { MAX_AT_ONCE = 32 };

/** Instruments that the render pool renders side by side, each into its own share of the buses. */
typedef struct {
    const mix_block *block;
    bus_set *shares;
    smuck_instrument *instruments[MAX_AT_ONCE];
    size_t count;
} batch;

bool mixer_open(mixer *mix, int sample_rate)
{
    mix->sample_rate = sample_rate;
    mix->room = reverb_new(sample_rate);
    return mix->room;
}

void mixer_close(mixer *mix)
{
    mixer_set_threads(mix, 1);
    free(mix->room);
}

void mixer_set_threads(mixer *mix, int threads)
{
    render_pool_free(mix->pool);
    free(mix->shares);
    mix->shares = threads > 1 ? malloc(MAX_AT_ONCE * sizeof *mix->shares) : NULL;
    mix->pool = mix->shares ? render_pool_new(threads < MAX_AT_ONCE ? threads : MAX_AT_ONCE) : NULL;
}

static void wake(mixer *mix, smuck_instrument *instrument)
{
    instrument->strip.awake = true;
    instrument->strip.next_awake = NULL;
    *(mix->first_awake ? &mix->last_awake->strip.next_awake : &mix->first_awake) = instrument;
    mix->last_awake = instrument;
}

void mixer_deliver(mixer *mix, message *due)
{
    smuck_instrument *player = due->instrument->host ? due->instrument->host : due->instrument;
    strip *channel = &player->strip;
    due->next = NULL;
    *(channel->first ? &channel->last->next : &channel->first) = due;
    channel->last = due;
    if (!channel->awake) {
        wake(mix, player);
    }
}

static void clear_buses(mix_block *block, bus_set *set)
{
    for (bus each = 0; each < BUS_COUNT; each++) {
        block->buses[each] = memset(set->buses[each], 0, (size_t)block->frames * sizeof(float));
    }
}

static void render_share(void *context, size_t number)
{
    const batch *work = context;
    mix_block own = *work->block;
    clear_buses(&own, &work->shares[number]);
    strip_render(work->instruments[number], &own);
}

static void render_side_by_side(const mixer *mix, const mix_block *block)
{
    for (smuck_instrument *next = mix->first_awake; next;) {
        batch work = {block, mix->shares};
        for (; next && work.count < MAX_AT_ONCE; next = next->strip.next_awake) {
            work.instruments[work.count++] = next;
        }
        render_pool_run(mix->pool, render_share, &work, work.count);
        for (size_t i = 0; i < work.count; i++) {
            for (bus each = 0; each < BUS_COUNT; each++) {
                samples_add(block->buses[each], mix->shares[i].buses[each], block->frames, 1, 0);
            }
        }
    }
}

/** Drops the instruments that have fallen silent. Returns whether any was heard in this block. */
static bool settle(mixer *mix)
{
    bool heard = false;
    smuck_instrument *next = mix->first_awake;
    mix->first_awake = NULL;
    while (next) {
        smuck_instrument *instrument = next;
        next = instrument->strip.next_awake;
        heard |= instrument->strip.peak > SILENT_LEVEL;
        if (instrument->faulty) {
            mix->has_fault = true;
        }
        instrument->strip.awake = false;
        if (instrument->strip.sounding) {
            wake(mix, instrument);
        } else if (instrument->strip.retiring) {
            instrument->done = true;
        }
    }
    return heard;
}

static void interleave(float *restrict stereo, const float *left, const float *right, size_t frames)
{
    for (size_t i = 0; i < frames; i++) {
        stereo[2 * i] = left[i];
        stereo[2 * i + 1] = right[i];
    }
}

void mixer_render(mixer *mix, smuck_sample start, int frames, float *stereo)
{
    const uint64_t callers_mode = float_mode();
    set_float_mode(callers_mode | FLUSH_DENORMALS);
    mix_block block = {start, frames, mix->sample_rate, mix->timed};
    if (stereo) {
        clear_buses(&block, &mix->sum);
    }
    if (stereo && mix->pool && mix->first_awake && mix->first_awake != mix->last_awake) {
        render_side_by_side(mix, &block);
    } else {
        for (smuck_instrument *each = mix->first_awake; each; each = each->strip.next_awake) {
            strip_render(each, &block);
        }
    }
    bool ringing = false;
    if (stereo) {
        float *const *buses = block.buses;
        ringing =
            reverb_render(mix->room, buses[BUS_REVERB], buses[BUS_LEFT], buses[BUS_RIGHT], frames);
        interleave(stereo, buses[BUS_LEFT], buses[BUS_RIGHT], (size_t)frames);
    }
    if (settle(mix) || ringing) {
        mix->last_heard = start + frames;
    }
    mix->sounding = mix->first_awake || ringing;
    set_float_mode(callers_mode);
}
