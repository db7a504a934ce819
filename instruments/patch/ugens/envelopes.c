#include "envelopes.h"

typedef struct {
    segment segment;
    int stage; /**< The breakpoint that it is at or heading for. */
    bool open;
} envelope;

/** How many frames from `first` on find the gate as it is there. */
static int steady_gate_frames(const ugen_block *block, feed gate, int first)
{
    int end = gate.samples ? first + 1 : block->frames;
    while (end < block->frames && (gate.samples[end] > 0) == (gate.samples[first] > 0)) {
        end++;
    }
    return end - first;
}

static envelope_activity activity_of(const segment *stretch, bool goes_on)
{
    return stretch->left > 0 || goes_on ? ENVELOPE_MOVING
           : stretch->level != 0        ? ENVELOPE_HOLDING
                                        : ENVELOPE_SHUT;
}

static void run_line(ugen_block *block)
{
    enum { START, END, DURATION };
    segment *self = block->state;
    if (block->fresh || block->input_set) {
        self->level = feed_at(block->in[START], 0);
        segment_start(self, feed_at(block->in[END], 0),
                      feed_at(block->in[DURATION], 0) * block->sample_rate,
                      (curve){(curve_kind)block->setup->variant});
    }
    for (int done = 0; done < block->frames;) {
        done += segment_run(self, block->out + done, block->frames - done);
    }
}

/** An attack is finished before the release starts, so that a trigger can serve as the gate. */
static void run_asr(ugen_block *block)
{
    enum { GATE, START, ATTACK, SUSTAIN, RELEASE };
    enum { RELEASING, ATTACKING };
    envelope *self = block->state;
    const feed *in = block->in;
    self->segment.level = block->fresh ? feed_at(in[START], 0) : self->segment.level;
    for (int done = 0; done < block->frames;) {
        const bool open = feed_at(in[GATE], done) > 0;
        if (open && !self->open) {
            self->stage = ATTACKING;
            segment_start(&self->segment, feed_at(in[SUSTAIN], done),
                          feed_at(in[ATTACK], done) * block->sample_rate, (curve){CURVE_LINEAR});
        } else if (!open && self->stage == ATTACKING && self->segment.left == 0) {
            self->stage = RELEASING;
            segment_start(&self->segment, feed_at(in[START], done),
                          feed_at(in[RELEASE], done) * block->sample_rate, (curve){CURVE_LINEAR});
        }
        self->open = open;
        done += segment_run(&self->segment, block->out + done,
                            steady_gate_frames(block, in[GATE], done));
    }
    block->activity = activity_of(&self->segment, !self->open && self->stage == ATTACKING);
}

enum { ENVGEN_GATE, ENVGEN_TIME_SCALE };

static void enter_stage(const ugen_block *block, int stage, int frame)
{
    envelope *self = block->state;
    const envelope_plan *plan = block->setup->envelope;
    double numbers[2 * MAX_STAGES + 1] = {0};
    for (int i = 0; i < block->setup->item_count; i++) {
        numbers[i] = block_item(block, i).value;
    }
    const breakpoints shaped = plan->shape ? plan->shape->expand(numbers) : (breakpoints){0};
    const double *levels = plan->shape ? shaped.levels : numbers;
    const double *times = plan->shape ? shaped.times : numbers + plan->stage_count + 1;
    self->stage = stage;
    if (stage == 0) {
        self->segment.level = levels[0];
        return;
    }
    const double seconds = times[stage - 1] * feed_at(block->in[ENVGEN_TIME_SCALE], frame);
    segment_start(&self->segment, levels[stage], seconds * block->sample_rate,
                  plan->curves[stage - 1]);
}

static bool has_next_stage(const envelope *self, const envelope_plan *plan)
{
    return self->stage > 0 && self->stage < plan->stage_count &&
           !(self->open && self->stage == plan->sustain_point);
}

/** Closing the gate goes on from the sustain point, or with none, to the last stage. */
static void run_envgen(ugen_block *block)
{
    envelope *self = block->state;
    const envelope_plan *plan = block->setup->envelope;
    const bool sustains = plan->sustain_point >= 0 && plan->sustain_point < plan->stage_count;
    const int release = sustains ? plan->sustain_point + 1 : plan->stage_count;
    if (block->fresh) {
        enter_stage(block, 0, 0);
    }
    for (int done = 0; done < block->frames;) {
        const bool open = feed_at(block->in[ENVGEN_GATE], done) > 0;
        if (open != self->open && (open || self->stage < release)) {
            enter_stage(block, open ? plan->sustain_point != 0 : release, done);
        }
        self->open = open;
        while (self->segment.left == 0 && has_next_stage(self, plan)) {
            enter_stage(block, self->stage + 1, done);
        }
        done += segment_run(&self->segment, block->out + done,
                            steady_gate_frames(block, block->in[ENVGEN_GATE], done));
    }
    block->activity = activity_of(&self->segment, has_next_stage(self, plan));
}

static breakpoints expand_line(const double *numbers)
{
    enum { START, END, DURATION };
    return (breakpoints){{numbers[START], numbers[END]}, {numbers[DURATION]}};
}

static breakpoints expand_linear(const double *numbers)
{
    enum { LEVEL, ATTACK, SUSTAIN, RELEASE };
    return (breakpoints){{0, numbers[LEVEL], numbers[LEVEL], 0},
                         {numbers[ATTACK], numbers[SUSTAIN], numbers[RELEASE]}};
}

static breakpoints expand_peak(const double *numbers)
{
    enum { LEVEL, DURATION };
    return (breakpoints){{0, numbers[LEVEL], 0}, {numbers[DURATION], numbers[DURATION]}};
}

static breakpoints expand_asr(const double *numbers)
{
    enum { ATTACK, SUSTAIN, RELEASE };
    return (breakpoints){{0, numbers[SUSTAIN], 0}, {numbers[ATTACK], numbers[RELEASE]}};
}

static breakpoints expand_adsr(const double *numbers)
{
    enum { ATTACK, DECAY, SUSTAIN, RELEASE, PEAK, BIAS };
    const double bias = numbers[BIAS];
    return (breakpoints){
        {bias, bias + numbers[PEAK], bias + numbers[PEAK] * numbers[SUSTAIN], bias},
        {numbers[ATTACK], numbers[DECAY], numbers[RELEASE]}};
}

static breakpoints expand_dadsr(const double *numbers)
{
    const breakpoints rest = expand_adsr(numbers + 1);
    return (breakpoints){
        {rest.levels[0], rest.levels[0], rest.levels[1], rest.levels[2], rest.levels[3]},
        {numbers[0], rest.times[0], rest.times[1], rest.times[2]}};
}

/* clang-format off */
#define ADSR {"attack", 0.01}, {"decay", 0.3}, {"sustain", 0.5}, {"release", 1}, {"peak", 1}, {"bias"}
#define LINE {{"start", 0}, {"end", 1}, {"duration", 1}}

const envelope_shape envelope_shapes[] = {
    {"adsr", {ADSR}, expand_adsr, 3, 2, {CURVE_BENT, -4}},
    {"dadsr", {{"delay", 0.1}, ADSR}, expand_dadsr, 4, 3, {CURVE_BENT, -4}},
    {"asr", {{"attack", 0.01}, {"sustain", 1}, {"release", 1}}, expand_asr, 2, 1, {CURVE_BENT, -4}},
    {"line", LINE, expand_line, 1, NO_SUSTAIN},
    {"linear", {{"level", 1}, {"attack", 0.01}, {"sustain", 1}, {"release", 1}}, expand_linear, 3,
     NO_SUSTAIN},
    {"tri", {{"level", 1}, {"duration", 1}}, expand_peak, 2, NO_SUSTAIN},
    {"sin", {{"level", 1}, {"duration", 1}}, expand_peak, 2, NO_SUSTAIN, {CURVE_SINE}},
    {0},
};

const ugen ugens_envelopes[] = {
    {"line", "straight line, started again when an input is set", run_line, sizeof(segment), LINE,
     UGEN_FOLLOWS, CURVE_LINEAR},
    {"xLine", "exponential line", run_line, sizeof(segment), LINE, UGEN_FOLLOWS, CURVE_EXPONENTIAL},
    {"asr", "straight attack to sustain, and release to start", run_asr, sizeof(envelope),
     {{"gate", 0, INPUT_GATE}, {"start", 0}, {"attack", 0.01}, {"sustain", 1}, {"release", 1}},
     UGEN_FOLLOWS},
    {"envGen", "envelope of any shape", run_envgen, sizeof(envelope),
     {{"gate", 0, INPUT_GATE}, {"timeScale", 1}, {"envelope", 0, INPUT_ENVELOPE}}},
    {0},
};
/* clang-format on */
