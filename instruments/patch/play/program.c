#include "program.h"

#include <glib.h>

/** A voice that is taken needs a spare one to fade out in. */
enum { SPARE_VOICES = 16 };

static size_t cell_count(const patch_program *program, const operation *op)
{
    return op->is_drawn ? 1 : (size_t)program->row_count - 1;
}

static bool copy_tables(patch_program *program, const patch_graph *graph)
{
    program->items = calloc(3 * graph->inputs.count, sizeof *program->items);
    program->envelopes = calloc(graph->envelopes.count + 1, sizeof *program->envelopes);
    program->roles = calloc(graph->inputs.count, sizeof *program->roles);
    bool copied = program->items && program->envelopes && program->roles;
    for (size_t i = 0; copied && i < graph->envelopes.count; i++) {
        program->envelopes[i] = graph->envelopes.items[i];
    }
    ARRAY_EACH (binding, graph->bindings) {
        copied &= ARRAY_PUSH(program->bindings, *binding);
    }
    return copied;
}

static double megabytes_needed(const patch_program *program)
{
    double bytes = (double)program->row_count * program->number_count * sizeof(double);
    ARRAY_EACH (op, program->operations) {
        bytes += (double)cell_count(program, op) * (double)op->cell_size;
    }
    return bytes / (1 << 20);
}

/** As calloc(). With `touched`, the system has given it its pages. */
static void *new_zeros(size_t count, size_t size, bool touched)
{
    const size_t page = 4096;
    unsigned char *memory = calloc(count, size);
    for (size_t i = 0; memory && touched && i < count * size; i += page) {
        ((volatile unsigned char *)memory)[i] = 0;
    }
    return memory;
}

static bool allocate(patch_program *program, const patch_graph *graph, const patch_history *history,
                     int buffer_count, bool is_live)
{
    const size_t buffer_bytes = (size_t)buffer_count * BLOCK_FRAMES * sizeof(float);
    program->buffers = aligned_alloc(64, buffer_bytes);
    program->numbers = new_zeros((size_t)program->row_count * (size_t)program->number_count,
                                 sizeof(double), is_live);
    if (!program->buffers || !program->numbers) {
        return false;
    }
    memset(program->buffers, 0, buffer_bytes);
    for (int i = 0; i < program->number_count; i++) {
        const graph_input *input = &graph->inputs.items[i];
        const int owner = input->owner == NONE ? NONE : graph->nodes.items[input->owner].operation;
        program->roles[i] = (number_role){owner, input->selector, NONE};
        program_common_row(program)[i] = input->value;
    }
    if (history) {
        patch_inherit(program, graph, history);
    }
    ARRAY_EACH (op, program->operations) {
        if (op->continues == NONE &&
            !(op->cells = new_zeros(cell_count(program, op), op->cell_size, is_live))) {
            return false;
        }
    }
    return true;
}

patch_program *patch_program_new(patch_graph *graph, const patch_history *history,
                                 const program_options *options, const char *name,
                                 smuck_error *error)
{
    const int voices = graph->polyphonic ? options->desk_voices + SPARE_VOICES : 1;
    patch_program *program = g_new(patch_program, 1);
    *program = (patch_program){.polyphonic = graph->polyphonic,
                               .manner = graph->manner,
                               .seed = graph->seed,
                               .row_count = voices + 1,
                               .number_count = (int)graph->inputs.count};
    const int buffer_count =
        copy_tables(program, graph) ? patch_compile(program, graph, options->sample_rate) : NONE;
    if (buffer_count != NONE && megabytes_needed(program) > options->most_megabytes) {
        smuck_fail(
            error, SMUCK_ERROR_LIMIT,
            "%s: this needs %.0f MB, and the limit is %d; use fewer voices or a shorter maxTime",
            name, megabytes_needed(program), options->most_megabytes);
    } else if (buffer_count == NONE ||
               !allocate(program, graph, history, buffer_count, options->is_live)) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
    } else {
        return program;
    }
    patch_program_free(program);
    return NULL;
}

void patch_program_free(patch_program *program)
{
    if (!program) {
        return;
    }
    ARRAY_EACH (op, program->operations) {
        free(op->cells);
    }
    ARRAY_FREE(program->operations);
    ARRAY_FREE(program->changes);
    ARRAY_FREE(program->bindings);
    free(program->numbers);
    free(program->roles);
    free(program->buffers);
    free(program->items);
    free(program->envelopes);
    g_free(program);
}
