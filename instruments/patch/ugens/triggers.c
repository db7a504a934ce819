/* Generators that hold a value until something happens. */
#include "ugen.h"

#include <math.h>

enum { SOURCE };

typedef struct {
    double held;
    double previous;
} latch;

static void run_latch(ugen_block *block)
{
    enum { TRIGGER = 1 };
    latch *self = block->state;
    for (int i = 0; i < block->frames; i++) {
        if (rises(feed_at(block->in[TRIGGER], i), &self->previous) || (block->fresh && i == 0)) {
            self->held = feed_at(block->in[SOURCE], i);
        }
        block->out[i] = (float)self->held;
    }
}

typedef struct {
    uint64_t phase;
    int next;
    double held;
} sequence;

static int index_at(const ugen_block *block, feed input, int frame)
{
    return (int)(clamped(feed_at(input, frame), 0, block->setup->item_count) + 0.5);
}

static void run_sequence(ugen_block *block)
{
    enum { FREQ, START, END, LOOP };
    sequence *self = block->state;
    const feed *in = block->in;
    self->next = block->fresh ? index_at(block, in[START], 0) : self->next;
    for (int i = 0; i < block->frames; i++) {
        const int end =
            feed_at(in[END], i) < 0 ? block->setup->item_count : index_at(block, in[END], i);
        if (self->next >= end && feed_at(in[LOOP], i) > 0) {
            self->next = index_at(block, in[START], i);
        }
        if (self->next < end) {
            const double turns =
                block->on_demand ? 1 : clamped(feed_at(in[FREQ], i) / block->sample_rate, 0, 1);
            const uint64_t before = self->phase;
            self->held = block_item(block, self->next).value;
            self->phase += fixed_phase(turns);
            self->next += self->phase < before || turns == 1;
        }
        block->out[i] = (float)self->held;
    }
}

static void run_value_change(ugen_block *block)
{
    double *previous = block->state;
    *previous = block->input_set && block->setup->option ? NAN : *previous;
    for (int i = 0; i < block->frames; i++) {
        const double value = feed_at(block->in[SOURCE], i);
        block->out[i] = value != *previous ? 1 : 0;
        *previous = value;
    }
}

static void run_input_change(ugen_block *block)
{
    enum { DURATION = 1 };
    int64_t *frames_left = block->state;
    if (block->fresh || block->input_set) {
        const double frames = feed_at(block->in[DURATION], 0) * block->sample_rate;
        *frames_left = feed_at(block->in[SOURCE], 0) > 0 ? llround(clamped(frames, 1, 1e15)) : 0;
    }
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = *frames_left > 0 ? (float)feed_at(block->in[SOURCE], i) : 0;
        *frames_left -= *frames_left > 0;
    }
}

static const char *const switches[] = {"false", "true", NULL};

/* clang-format off */
const ugen ugens_triggers[] = {
    {"latch", "holds the source as it was when the trigger rose", run_latch, sizeof(latch),
     {{"source", 0, INPUT_SOURCE}, {"trigger", 0}}},
    {"sequence", "steps through values, freq a second", run_sequence, sizeof(sequence),
     {{"freq", 1}, {"start", 0}, {"end", -1}, {"loop", 0}, {"values", 0, INPUT_VALUES}},
     UGEN_FOLLOWS},
    {"valueChangeTrigger", "one sample of 1 when the source changes", run_value_change,
     sizeof(double), {{"source", 0}}, UGEN_FOLLOWS,
     .option = {"triggerOnSetSameValue", switches, true}},
    {"inputChangeTrigger", "passes the source for duration each time it is set", run_input_change,
     sizeof(int64_t), {{"source", 0}, {"duration", 0}}, UGEN_FOLLOWS},
    {0},
};
/* clang-format on */
