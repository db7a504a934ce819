/*
 * Filters. The biquads have the responses of the usual bilinear designs, but are built of
 * trapezoidal integrators, which stay stable however fast the frequency moves.
 */
#include "ugen.h"

#include <math.h>
#include <string.h>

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
    double damping; /**< 1 / Q, or the ladder's feedback. */
    double solver;
    double high, band, low; /**< How much of each of a biquad's outputs is heard. */
} tuning;

enum { BIQUAD_POLES = 2, LADDER_POLES = 4, MAX_POLES = LADDER_POLES };

/**
 * A linear filter. `step` takes one sample and moves the state, which has a number for each pole.
 */
typedef struct {
    int poles;
    tuning (*tune)(const ugen_block *block, int frame);
    double (*step)(const tuning *tuned, double *state, double source);
} filter;

#define INLINE static inline __attribute__((always_inline))

/**
 * While its tuning stands, a filter is a matrix, whose columns `step` gives. Multiplying by it does
 * more arithmetic than stepping, but side by side and not in a chain, and so is much the faster.
 */
INLINE void run_matrix(const ugen_block *block, const filter *design, const tuning *tuned,
                       double *state)
{
    const int poles = design->poles;
    double columns[MAX_POLES + 1][MAX_POLES] = {0};
    double heard[MAX_POLES + 1];
    for (int column = 0; column <= poles; column++) {
        for (int pole = 0; pole < poles; pole++) {
            columns[column][pole] = pole == column;
        }
        heard[column] = design->step(tuned, columns[column], column == poles);
    }
    for (int i = 0; i < block->frames; i++) {
        const double source = feed_at(block->in[SOURCE], i);
        double out = heard[poles] * source;
        double next[MAX_POLES];
        for (int pole = 0; pole < poles; pole++) {
            out += heard[pole] * state[pole];
            next[pole] = columns[poles][pole] * source;
            for (int column = 0; column < poles; column += 2) {
                next[pole] += columns[column][pole] * state[column] +
                              columns[column + 1][pole] * state[column + 1];
            }
        }
        for (int pole = 0; pole < poles; pole++) {
            state[pole] = next[pole];
        }
        block->out[i] = (float)out;
    }
}

INLINE void run_filter(const ugen_block *block, const filter *design)
{
    enum { WORTH_A_MATRIX = 16 };
    const bool moves = block->in[FREQ].samples || block->in[Q].samples;
    double state[MAX_POLES];
    memcpy(state, block->state, (size_t)design->poles * sizeof *state);
    tuning tuned = design->tune(block, 0);
    if (!moves && block->frames >= WORTH_A_MATRIX) {
        run_matrix(block, design, &tuned, state);
    } else {
        for (int i = 0; i < block->frames; i++) {
            tuned = moves ? design->tune(block, i) : tuned;
            block->out[i] = (float)design->step(&tuned, state, feed_at(block->in[SOURCE], i));
        }
    }
    memcpy(block->state, state, (size_t)design->poles * sizeof *state);
}

static inline tuning tune_biquad(const ugen_block *block, int frame)
{
    const ugen_setup *setup = block->setup;
    const response kind =
        (response)(setup->variant == FROM_OPTION ? setup->option : setup->variant);
    const double freq = feed_at(block->in[FREQ], frame);
    const double q = clamped(feed_at(block->in[Q], frame), 1e-3, 1e4);
    const double gain = warp(block, freq);
    const double damping = kind >= RBJ_LOW_PASS ? 1 / q
                           : kind >= BAND_PASS  ? warp(block, freq / q) * (gain + 1 / gain)
                                                : M_SQRT2;
    const int pass = (int)kind % RBJ_LOW_PASS;
    return (tuning){
        gain,
        damping,
        1 / (1 + gain * (gain + damping)),
        .high = pass == HIGH_PASS || pass == BAND_REJECT,
        .band = kind == BAND_PASS ? damping : kind == RBJ_BAND_PASS,
        .low = pass == LOW_PASS || pass == BAND_REJECT,
    };
}

static inline double step_biquad(const tuning *tuned, double *state, double source)
{
    const double high =
        (source - state[1] - (tuned->damping + tuned->gain) * state[0]) * tuned->solver;
    const double band = state[0] + tuned->gain * high;
    const double low = state[1] + tuned->gain * band;
    state[0] = band + tuned->gain * high;
    state[1] = low + tuned->gain * band;
    return high * tuned->high + band * tuned->band + low * tuned->low;
}

static void run_biquad(ugen_block *block)
{
    static const filter biquad = {BIQUAD_POLES, tune_biquad, step_biquad};
    run_filter(block, &biquad);
}

static inline tuning tune_ladder(const ugen_block *block, int frame)
{
    const double warped = warp(block, feed_at(block->in[CUTOFF], frame));
    const double gain = warped / (1 + warped);
    const double feedback = clamped(feed_at(block->in[RESONANCE], frame), 0, 3.999);
    return (tuning){gain, feedback, 1 / (1 + feedback * gain * gain * gain * gain)};
}

/** Four one-pole stages in a loop, which is solved for the present sample. */
static inline double step_ladder(const tuning *tuned, double *stages, double source)
{
    const double gain = tuned->gain;
    const double stored =
        (stages[0] * gain + stages[1]) * (gain * gain) + (stages[2] * gain + stages[3]);
    double level = (source - tuned->damping * (1 - gain) * stored) * tuned->solver;
    for (int pole = 0; pole < LADDER_POLES; pole++) {
        level = level * gain + stages[pole] * (1 - gain);
        stages[pole] = 2 * level - stages[pole];
    }
    return level;
}

static void run_ladder(ugen_block *block)
{
    static const filter ladder = {LADDER_POLES, tune_ladder, step_ladder};
    run_filter(block, &ladder);
}

enum { DECAY, LAG };

/**
 * One pole that falls by 60 dB in `time`. A lag has unity gain; a decay keeps an impulse's peak.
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
    run_biquad, BIQUAD_POLES * sizeof(double), {{"source", 0, INPUT_SOURCE}, {"freq", 440}, {"q", q}}, 0, kind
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
