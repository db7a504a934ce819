/*
 * Filters. The biquads have the responses of the usual bilinear designs, but are built of
 * trapezoidal integrators, which stay stable however fast the frequency moves.
 */
#include "ugen.h"

#include <math.h>

enum { SOURCE, FREQ, Q, CUTOFF = FREQ, RESONANCE = Q, TIME = 1 };

/** In the order of `responses`. */
typedef enum {
    LOW_PASS,
    HIGH_PASS,
    BAND_PASS,
    BAND_REJECT,
    RBJ_LOW_PASS,
    RBJ_HIGH_PASS,
    RBJ_BAND_PASS,
    RBJ_BAND_REJECT,
    FROM_OPTION,
} response;

static const char *const responses[] = {
    "flock.coefficients.butterworth.lowPass",
    "flock.coefficients.butterworth.highPass",
    "flock.coefficients.butterworth.bandPass",
    "flock.coefficients.butterworth.bandReject",
    "flock.coefficients.rbj.lowPass",
    "flock.coefficients.rbj.highPass",
    "flock.coefficients.rbj.bandPass",
    "flock.coefficients.rbj.bandReject",
    NULL,
};

/** tan(pi freq / rate), by a Pade approximant that is cheap enough for every sample. */
static double warp(const ugen_block *block, double freq)
{
    const double angle = M_PI * clamped(freq * (1 / block->sample_rate), 1e-7, 0.49);
    const double square = angle * angle;
    return angle * (945 + square * (square - 105)) / (945 + square * (15 * square - 420));
}

typedef struct {
    double gain;    /**< Of each integrator. */
    double damping; /**< 1 / Q. */
    double solver;
    double high, band, low; /**< How much of each output is heard. */
} biquad_tuning;

static biquad_tuning tune_biquad(const ugen_block *block, response kind, int frame)
{
    const double freq = feed_at(block->in[FREQ], frame);
    const double q = clamped(feed_at(block->in[Q], frame), 1e-3, 1e4);
    const double gain = warp(block, freq);
    const double damping = kind >= RBJ_LOW_PASS ? 1 / q
                           : kind >= BAND_PASS  ? warp(block, freq / q) * (gain + 1 / gain)
                                                : M_SQRT2;
    const int pass = (int)kind % RBJ_LOW_PASS;
    return (biquad_tuning){
        gain,
        damping,
        1 / (1 + gain * (gain + damping)),
        .high = pass == HIGH_PASS || pass == BAND_REJECT,
        .band = kind == BAND_PASS ? damping : kind == RBJ_BAND_PASS,
        .low = pass == LOW_PASS || pass == BAND_REJECT,
    };
}

static void run_biquad(ugen_block *block)
{
    const ugen_setup *setup = block->setup;
    const response kind =
        (response)(setup->variant == FROM_OPTION ? setup->option : setup->variant);
    const bool moves = block->in[FREQ].samples || block->in[Q].samples;
    double *kept = block->state;
    double first = kept[0];
    double second = kept[1];
    biquad_tuning tuning = tune_biquad(block, kind, 0);
    for (int i = 0; i < block->frames; i++) {
        tuning = moves ? tune_biquad(block, kind, i) : tuning;
        const double source = feed_at(block->in[SOURCE], i);
        const double high =
            (source - second - (tuning.damping + tuning.gain) * first) * tuning.solver;
        const double band = first + tuning.gain * high;
        const double low = second + tuning.gain * band;
        first = band + tuning.gain * high;
        second = low + tuning.gain * band;
        block->out[i] = (float)(high * tuning.high + band * tuning.band + low * tuning.low);
    }
    kept[0] = first;
    kept[1] = second;
}

enum { LADDER_POLES = 4 };

/** Four one-pole stages in a loop, which is solved for the present sample. */
static void run_ladder(ugen_block *block)
{
    double *stages = block->state;
    const bool moves = block->in[CUTOFF].samples || block->in[RESONANCE].samples;
    double gain = 0;
    double feedback = 0;
    double solver = 0;
    for (int i = 0; i < block->frames; i++) {
        if (i == 0 || moves) {
            const double warped = warp(block, feed_at(block->in[CUTOFF], i));
            gain = warped / (1 + warped);
            feedback = clamped(feed_at(block->in[RESONANCE], i), 0, 3.999);
            solver = 1 / (1 + feedback * gain * gain * gain * gain);
        }
        const double stored =
            (stages[0] * gain + stages[1]) * (gain * gain) + (stages[2] * gain + stages[3]);
        double level = (feed_at(block->in[SOURCE], i) - feedback * (1 - gain) * stored) * solver;
        for (int pole = 0; pole < LADDER_POLES; pole++) {
            level = level * gain + stages[pole] * (1 - gain);
            stages[pole] = 2 * level - stages[pole];
        }
        block->out[i] = (float)level;
    }
}

enum { DECAY, LAG };

/** One pole that falls by 60 dB in `time`. A lag has unity gain; a decay keeps an impulse's peak.
 */
static void run_one_pole(ugen_block *block)
{
    double *kept = block->state;
    double level = *kept;
    double pole = 0;
    for (int i = 0; i < block->frames; i++) {
        if (i == 0 || block->in[TIME].samples) {
            const double frames = feed_at(block->in[TIME], i) * block->sample_rate;
            pole = frames > 0 ? exp(log(0.001) / frames) : 0;
        }
        const double gain = block->setup->variant == LAG ? 1 - pole : 1;
        level = level * pole + feed_at(block->in[SOURCE], i) * gain;
        block->out[i] = (float)level;
    }
    *kept = level;
}

/* clang-format off */
#define BIQUAD(kind, q) \
    run_biquad, 2 * sizeof(double), {{"source", 0, INPUT_SOURCE}, {"freq", 440}, {"q", q}}, 0, kind
#define ONE_POLE(kind, time) \
    run_one_pole, sizeof(double), {{"source", 0, INPUT_SOURCE}, {"time", time}}, \
    UGEN_RINGS | UGEN_SMOOTHS, kind

const ugen ugens_filters[] = {
    {"filter.biquad.lp", "Butterworth low-pass; q is not used", BIQUAD(LOW_PASS, 1)},
    {"filter.biquad.hp", "Butterworth high-pass; q is not used", BIQUAD(HIGH_PASS, 1)},
    {"filter.biquad.bp", "band-pass, freq / q wide", BIQUAD(BAND_PASS, 4)},
    {"filter.biquad.br", "band-reject, freq / q wide", BIQUAD(BAND_REJECT, 1)},
    {"filter.biquad.rlp", "resonant low-pass, with a gain of q at freq", BIQUAD(RBJ_LOW_PASS, 1)},
    {"filter.biquad.rhp", "resonant high-pass, with a gain of q at freq", BIQUAD(RBJ_HIGH_PASS, 1)},
    {"filter.biquad", "the biquad that its option names", BIQUAD(FROM_OPTION, 1),
     {"type", responses}},
    {"filter.moog", "ladder low-pass of 24 dB an octave; resonance is 0 to 4", run_ladder,
     LADDER_POLES * sizeof(double),
     {{"source", 0, INPUT_SOURCE}, {"cutoff", 3000}, {"resonance", 3.99}}},
    {"lag", "follows the source, to within 60 dB in time", ONE_POLE(LAG, 0.1)},
    {"decay", "makes each impulse fall by 60 dB in time", ONE_POLE(DECAY, 1)},
    {0},
};
/* clang-format on */
