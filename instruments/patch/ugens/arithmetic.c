/* Generators with no state. */
#include "ugen.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { SOURCE };

static void copy_feed(const ugen_block *block, feed source)
{
    if (source.samples) {
        memcpy(block->out, source.samples, (size_t)block->frames * sizeof *block->out);
        return;
    }
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = (float)source.value;
    }
}

static void run_value(ugen_block *block)
{
    copy_feed(block, block->in[SOURCE]);
}

static void run_switch(ugen_block *block)
{
    const int chosen = (int)clamped(block->in[0].value, 0, block->setup->item_count - 1);
    copy_feed(block, block_item(block, chosen));
}

static void run_sum(ugen_block *block)
{
    float *restrict out = block->out;
    memset(out, 0, (size_t)block->frames * sizeof *out);
    for (int item = 0; item < block->setup->item_count; item++) {
        const feed source = block_item(block, item);
        if (source.samples) {
            block->kernels->mix(out, block->frames, source.samples);
            continue;
        }
        for (int i = 0; i < block->frames; i++) {
            out[i] += (float)source.value;
        }
    }
}

/** What has no value, such as a division by 0, gives 0. */
static void run_math(ugen_block *block)
{
    enum { SUB = 1, DIV, POW };
    const feed *in = block->in;
    for (int i = 0; i < block->frames; i++) {
        const double power = feed_at(in[POW], i);
        const double base = (feed_at(in[SOURCE], i) - feed_at(in[SUB], i)) / feed_at(in[DIV], i);
        const double result = power == 1 ? base : pow(base, power);
        block->out[i] = fabs(result) <= FLT_MAX ? (float)result : 0;
    }
}

static void run_tanh(ugen_block *block)
{
    copy_feed(block, block->in[SOURCE]);
    block->kernels->tanh(block->out, block->frames, block->out);
}

static void run_pan(ugen_block *block)
{
    enum { PAN = 1 };
    const float side = block->setup->channel == 0 ? -1 : 1;
    const feed pan = block->in[PAN];
    if (!pan.samples) {
        const feed gain = {NULL, sin((1 + side * clamped(pan.value, -1, 1)) * M_PI_4)};
        copy_feed(block, block->in[SOURCE]);
        block->kernels->scale(block->out, block->frames, &gain, &(feed){0});
        return;
    }
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = (float)((1 + side * clamped(pan.samples[i], -1, 1)) * M_PI_4);
    }
    block->kernels->sine(block->out, block->frames, &(phase_run){0}, block->out, &block->in[SOURCE],
                         &(feed){0});
}

const ugen ugen_switch = {"switch", "", run_switch, 0, {{"choice"}}, UGEN_PURE};

/* clang-format off */
const ugen ugens_arithmetic[] = {
    {"value", "a number", run_value, 0, {{"value", 1}}, UGEN_PURE | UGEN_FOLLOWS},
    {"sum", "adds its sources", run_sum, 0, {{"sources", 0, INPUT_SOURCES}}, UGEN_PURE},
    {"math", "((source - sub) / div) ^ pow, then mul and add", run_math, 0,
     {{"source", 0, INPUT_SOURCE}, {"sub", 0}, {"div", 1}, {"pow", 1}}, UGEN_PURE},
    {"distortion.tanh", "soft clipping", run_tanh, 0, {{"source", 0, INPUT_SOURCE}}, UGEN_PURE},
    {"pan2", "equal-power pan, from -1 (left) to 1", run_pan, 0,
     {{"source", 0, INPUT_SOURCE}, {"pan", 0}}, UGEN_PURE | UGEN_PANS},
    {"out", "sends its sources to the channels in turn, from bus on", run_sum, 0,
     {{"sources", 0, INPUT_SOURCES}, {"bus", 0, INPUT_FIXED, 1}, {"expand", 2, INPUT_FIXED, 2}},
     UGEN_PURE | UGEN_ROUTES},
    {0},
};
/* clang-format on */
