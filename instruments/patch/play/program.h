/**
 * A graph compiled to a flat list of block operations, with the memory to run it in every voice.
 * The conductor makes it and hands it over; from then on it is the audio thread's.
 */
#ifndef SMUCK_PATCH_PROGRAM_H
#define SMUCK_PATCH_PROGRAM_H

#include "patch/read/graph.h"

#include <stdalign.h>

/** What an operation keeps for one voice. */
typedef struct {
    bool started;
    bool input_set;
    envelope_activity activity;
    alignas(8) unsigned char state[];
} operation_cell;

typedef struct {
    const ugen *type;
    ugen_rate rate;
    int input_count;
    operand in[MAX_INPUTS];
    operand mul;
    operand add;
    operand out;
    double sample_rate;
    int selector; /**< It runs only while this number is `choice`; NONE for always. */
    int choice;
    bool holds_voice;
    bool is_drawn; /**< It has one cell, not one for each voice. */
    int continues; /**< The operation of the program before whose cells it takes, or NONE. */
    size_t cell_size;
    unsigned char *cells;
    ugen_setup setup;
} operation;

/** Operations that lie together, `first` included and `end` not. */
typedef struct {
    int first;
    int end;
} operation_span;

typedef struct {
    int owner;     /**< The operation that notices when it is set, or NONE. */
    int selector;  /**< The number that goes back to 0 when it is set, or NONE. */
    int continues; /**< The number of the program before whose values it takes, or NONE. */
} number_role;

typedef struct {
    scheduled_change what;
    operation_span span; /**< What it draws from or starts afresh. */
    int drawn_number;
    int64_t fired;
    int64_t due; /**< In samples; INT64_MAX for never. */
} timed_change;

typedef struct {
    ARRAY(operation) operations;
    ARRAY(timed_change) changes;
    ARRAY(note_binding) bindings;
    operation_span voice_span;
    int outputs[2];      /**< The buffers of the two channels, which for mono are one. */
    int grid_frames;     /**< A block never crosses a multiple of this in its voice's age. */
    int64_t tail_frames; /**< How long a voice can be silent and yet sound again. */
    bool polyphonic;
    voice_manner manner;
    uint64_t seed;
    bool has_new_score; /**< Its times count from when the program is put in place. */

    int row_count; /**< A row of numbers for each voice, and a last one that new notes copy. */
    int number_count;
    double *numbers;
    number_role *roles;
    float *buffers;
    operand *items;
    envelope_plan *envelopes;
} patch_program;

/** What a new program takes over from the one that is sounding. */
typedef struct {
    const patch_graph *graph;
    const patch_place *edits; /**< Where the document has changed since. */
    size_t edit_count;
} patch_history;

/** Where a program is to run. */
typedef struct {
    int sample_rate;
    int desk_voices;
    int most_megabytes;
    bool is_live; /**< Its memory is touched first, so the audio thread need not wait for it. */
} program_options;

/** Notes where each node went. `history` may be null. `name` is for messages. Null on failure. */
patch_program *patch_program_new(patch_graph *graph, const patch_history *history,
                                 const program_options *options, const char *name,
                                 smuck_error *error);
void patch_program_free(patch_program *program);

/**
 * A step of patch_program_new(). Lists the operations and the scheduled changes, given room in
 * `items` for three times the graph's inputs. Gives how many buffers they use; NONE without memory.
 */
int patch_compile(patch_program *program, patch_graph *graph, int sample_rate);

/** A later step. Says which operations and numbers carry on from the program before. */
void patch_inherit(patch_program *program, const patch_graph *graph, const patch_history *history);

static inline double *program_row(const patch_program *program, int row)
{
    return program->numbers + (ptrdiff_t)row * program->number_count;
}

/** The numbers that new notes copy, and that the scheduler reads. */
static inline double *program_common_row(const patch_program *program)
{
    return program_row(program, program->row_count - 1);
}

static inline operation_cell *operation_cell_of(const operation *op, int row)
{
    return (operation_cell *)(op->cells + (op->is_drawn ? 0 : (size_t)row * op->cell_size));
}

#endif
