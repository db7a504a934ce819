#include "program.h"

#include <stdalign.h>

enum { BLOCK_BYTES = 8192 };

struct arena_block {
    arena_block *next;
    size_t used;
    size_t size;
    alignas(max_align_t) char bytes[];
};

void *arctic_allocate(smuck_arctic *program, size_t size)
{
    size += -size % alignof(max_align_t);
    arena_block *block = program->blocks;
    if (!block || block->size - block->used < size) {
        const size_t room = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        block = calloc(1, sizeof *block + room);
        if (!block) {
            return NULL;
        }
        block->next = program->blocks;
        block->size = room;
        program->blocks = block;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

smuck_status arctic_locate(const smuck_arctic *program, source_place place, smuck_error *error)
{
    return smuck_fail(error, error->status, "%s:%d:%d: %s", program->name, place.line, place.column,
                      error->message);
}

smuck_arctic *smuck_arctic_parse(const char *text, const char *name, uint64_t seed,
                                 smuck_error *error)
{
    smuck_arctic *program = calloc(1, sizeof *program);
    char *copy = program ? arctic_allocate(program, strlen(name) + 1) : NULL;
    if (!copy) {
        free(program);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    program->references = 1;
    program->name = memcpy(copy, name, strlen(name) + 1);
    program->seed = seed;
    smuck_error fault = {0};
    if (arctic_parse_text(program, text, &fault) || arctic_resolve(program, &fault) ||
        arctic_trace_effects(program, &fault)) {
        smuck_fail(error, fault.status, "%s", fault.message);
        smuck_arctic_free(program);
        return NULL;
    }
    return program;
}

smuck_arctic *arctic_retain(smuck_arctic *program)
{
    program->references++;
    return program;
}

void smuck_arctic_free(smuck_arctic *program)
{
    if (!program || --program->references > 0) {
        return;
    }
    ARRAY_EACH (each, program->scopes) {
        ARRAY_EACH (name, (*each)->declared) {
            ARRAY_FREE((*name)->uses);
            ARRAY_FREE((*name)->writers);
        }
        ARRAY_FREE((*each)->declared);
        ARRAY_FREE((*each)->sorted);
    }
    ARRAY_FREE(program->scopes);
    ARRAY_FREE(program->expressions);
    ARRAY_FREE(program->outputs);
    while (program->blocks) {
        arena_block *block = program->blocks;
        program->blocks = block->next;
        free(block);
    }
    free(program);
}

const char *smuck_arctic_output(const smuck_arctic *program, size_t index)
{
    return index < program->outputs.count ? program->outputs.items[index]->name : NULL;
}

bool smuck_arctic_has_notes(const smuck_arctic *program)
{
    return program->has_notes;
}
