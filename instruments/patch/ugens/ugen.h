/** Unit generators. Each is a row in its file's list, and each list a row in ugen.c. */
#ifndef SMUCK_PATCH_UGEN_H
#define SMUCK_PATCH_UGEN_H

#include "patch/kernels/kernels.h"

#include <support/random.h>

#include <stddef.h>

enum { MAX_INPUTS = 7, MAX_STAGES = 64 };

/** Where an operation finds a signal: in a buffer of samples, or among its voice's numbers. */
typedef struct {
    bool is_buffer;
    int index;
} operand;

typedef struct envelope_plan envelope_plan;
typedef struct recording recording;
typedef struct step_tables step_tables;

/** What is settled about a generator when its patch is read. */
typedef struct {
    int variant;    /**< Which of the generators that share a function it is. */
    int channel;    /**< A stereo generator is run once for each. */
    int option;     /**< An index into its option's choices. */
    int item_count; /**< The length of its list: sources, values or an envelope's. */
    const operand *items;
    const envelope_plan *envelope;
    const recording *recording;
    size_t memory_floats; /**< The length of its delay lines, which follow its state. */
} ugen_setup;

/** How an envelope stands, which decides when its voice may rest. */
typedef enum { ENVELOPE_SHUT, ENVELOPE_HOLDING, ENVELOPE_MOVING } envelope_activity;

/** One generator's work on one block of one voice. */
typedef struct {
    float *out;
    int frames;
    int offset;         /**< Frames since the voice's age was a multiple of BLOCK_FRAMES. */
    double sample_rate; /**< The generator's own, which is lower at control rate. */
    feed in[MAX_INPUTS];
    feed mul;
    feed add;
    const ugen_setup *setup;
    void *state;    /**< Zeroed at first. What follows it is not. */
    bool fresh;     /**< This is its first block. */
    bool input_set; /**< One of its inputs has been set since its last block. */
    bool on_demand; /**< The scheduler is drawing one value from it. */
    uint64_t seed;
    envelope_activity activity; /**< For an envelope to set. */
    const double *numbers;
    const float *buffers;
    const kernel_set *kernels;
    const step_tables *steps;
} ugen_block;

typedef enum {
    INPUT_SIGNAL,   /**< A number or a generator. */
    INPUT_SOURCE,   /**< The same, but it must be given, and is the sound that passes through. */
    INPUT_GATE,     /**< A signal that opens an envelope. */
    INPUT_FIXED,    /**< A number that shapes the program, so that setting it recompiles. */
    INPUT_SOURCES,  /**< One signal or a list of them. */
    INPUT_VALUES,   /**< A list of numbers. */
    INPUT_ENVELOPE, /**< An envelope's definition. */
    INPUT_BUFFER,   /**< A sound file. */
} input_kind;

typedef struct {
    const char *name;
    double initial;
    input_kind kind;
    double most; /**< A fixed input is from 0 to this. */
} ugen_input;

typedef struct {
    const char *name;
    const char *const *choices; /**< Ends with null. */
    int initial;
} ugen_option;

typedef enum {
    UGEN_PURE = 1,     /**< It has no state, so steady inputs give a steady output. */
    UGEN_SCALES = 2,   /**< It applies `mul` and `add` itself. */
    UGEN_FOLLOWS = 4,  /**< Unless told a rate, it takes that of the generator that it feeds. */
    UGEN_RINGS = 8,    /**< It goes on sounding after its source has stopped. */
    UGEN_SMOOTHS = 16, /**< Given the gate as its source, it serves as an envelope. */
    UGEN_PANS = 32,    /**< It makes two channels of one. */
    UGEN_ROUTES = 64,  /**< Its sources are channels. */
} ugen_trait;

typedef struct {
    const char *name;
    const char *summary;
    void (*run)(ugen_block *block);
    size_t state_size;
    ugen_input inputs[MAX_INPUTS]; /**< Besides `mul` and `add`. */
    unsigned traits;
    int variant;
    ugen_option option;

    /** How many floats of delay line it needs, given its inputs' first values. May be null. */
    size_t (*memory_floats)(const double *inputs, double sample_rate);
} ugen;

/** The lists, each ending with a row of no name. */
extern const ugen ugens_oscillators[], ugens_band_limited[], ugens_noises[], ugens_envelopes[],
    ugens_triggers[], ugens_filters[], ugens_delays[], ugens_arithmetic[], ugens_buffers[];

/** Passes on the item that its first input numbers. Patches cannot name it. */
extern const ugen ugen_switch;

/** In the order of their choices: none, linear, cubic. */
extern const char *const ugen_interpolations[];

/** The generators in turn, and null after the last. */
const ugen *ugen_at(size_t index);

/** `name` without "flock.ugen.". */
const char *ugen_short_name(const char *name);

/** Null if there is none of that name, with or without its prefix. */
const ugen *ugen_find(const char *name);

int ugen_input_count(const ugen *type);

static inline feed operand_feed(operand source, const double *numbers, const float *buffers)
{
    return source.is_buffer ? (feed){buffers + (ptrdiff_t)source.index * BLOCK_FRAMES}
                            : (feed){NULL, numbers[source.index]};
}

static inline feed block_item(const ugen_block *block, int index)
{
    return operand_feed(block->setup->items[index], block->numbers, block->buffers);
}

/** NaN gives `least`. */
static inline double clamped(double value, double least, double most)
{
    return value > least ? (value < most ? value : most) : least;
}

/** Whether `value` has just risen above 0. Keeps it in `previous`. */
static inline bool rises(double value, double *previous)
{
    const bool rose = value > 0 && !(*previous > 0);
    *previous = value;
    return rose;
}

/**
 * `turns` in 2^-64 of a turn. It is rounded away from 0, so that a period of a whole number of
 * samples ends on its own sample, not on the next.
 */
static inline uint64_t fixed_phase(double turns)
{
    const int64_t scaled = turns > -2000 && turns < 2000 ? (int64_t)(turns * 0x1p52) : 0;
    return (uint64_t)(scaled + (scaled > 0) - (scaled < 0)) << 12;
}

/** A phase as a part of a turn, from 0 up to 1. */
static inline double phase_turns(uint64_t phase)
{
    return (double)(int64_t)(phase >> 11) * 0x1p-53;
}

/** The same in a form that loops can vectorize. It too is always below 1. */
static inline float coarse_turns(uint64_t phase)
{
    return (float)(int32_t)(phase >> 40) * 0x1p-24F;
}

#endif
