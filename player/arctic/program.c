#include "program.h"

#include <search.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>

enum { BLOCK_BYTES = 8192 };

struct arena_block {
    arena_block *next;
    size_t used;
    size_t size;
    alignas(max_align_t) char bytes[];
};

void *arctic_allocate(arctic_trap *trap, size_t size)
{
    smuck_arctic *program = trap->program;
    size += -size % alignof(max_align_t);
    arena_block *block = program->blocks;
    if (!block || block->size - block->used < size) {
        const size_t room = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        block = calloc(1, sizeof *block + room);
        if (!block) {
            arctic_fail_memory(trap);
        }
        block->next = program->blocks;
        block->size = room;
        program->blocks = block;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

smuck_status arctic_locate(const smuck_arctic *program, source_place place, smuck_error *error,
                           smuck_status status)
{
    return smuck_fail(error, status, "%s:%d:%d: %s", program->name, place.line, place.column,
                      error ? error->message : "");
}

void arctic_fail(arctic_trap *trap, source_place place, smuck_status status, const char *format,
                 ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(trap->error.message, sizeof trap->error.message, format, values);
    va_end(values);
    arctic_locate(trap->program, place, &trap->error, status);
    longjmp(trap->jump, 1);
}

void arctic_fail_memory(arctic_trap *trap)
{
    smuck_check(&trap->error, SMUCK_ERROR_MEMORY);
    longjmp(trap->jump, 1);
}

static void read_program(arctic_trap *trap, const char *text, const char *name,
                         expression_list *work)
{
    if (setjmp(trap->jump) == 0) {
        const size_t size = strlen(name) + 1;
        trap->program->name = memcpy(arctic_allocate(trap, size), name, size);
        arctic_parse_text(trap, text);
        arctic_resolve(trap);
        arctic_trace_effects(trap, work);
    }
}

smuck_arctic *smuck_arctic_parse(const char *text, const char *name, uint64_t seed,
                                 smuck_error *error)
{
    arctic_trap trap = {malloc(sizeof *trap.program)};
    if (!trap.program) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    *trap.program = (smuck_arctic){.references = 1, .seed = seed};
    expression_list work = {0};
    read_program(&trap, text, name, &work);
    ARRAY_FREE(work);
    if (trap.error.status) {
        smuck_fail(error, trap.error.status, "%s", trap.error.message);
        smuck_arctic_free(trap.program);
        return NULL;
    }
    return trap.program;
}

smuck_arctic *arctic_retain(smuck_arctic *program)
{
    program->references++;
    return program;
}

static void leave_in_arena(void *item)
{
    (void)item;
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
        tdestroy((*each)->by_name, leave_in_arena);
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

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const declaration *)a)->name, ((const declaration *)b)->name);
}

declaration *arctic_declare(arctic_trap *trap, declaration *made)
{
    declaration **found = tsearch(made, &made->scope->by_name, compare_names);
    made->slot = made->scope->declared.count;
    if (!found || (*found == made && !ARRAY_PUSH(made->scope->declared, made))) {
        arctic_fail_memory(trap);
    }
    return *found;
}

declaration *arctic_find(const scope *within, const char *name)
{
    declaration **found = tfind(&(declaration){name}, &within->by_name, compare_names);
    return found ? *found : NULL;
}

const declaration *arctic_find_input(const smuck_arctic *program, const char *name)
{
    const declaration *found = arctic_find(program->root->scope, name);
    return found && found->role == ROLE_INPUT ? found : NULL;
}

const char *smuck_arctic_output(const smuck_arctic *program, size_t index)
{
    return index < program->outputs.count ? program->outputs.items[index]->name : NULL;
}

bool smuck_arctic_has_notes(const smuck_arctic *program)
{
    return program->has_notes;
}
