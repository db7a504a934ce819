/**
 * What the parts of patch_graph_read() share. The first mistake jumps back there, so all memory
 * must belong to the graph or the document as soon as it is allocated.
 */
#ifndef SMUCK_PATCH_READER_H
#define SMUCK_PATCH_READER_H

#include "graph.h"
#include "hint.h"

#include <setjmp.h>

typedef struct {
    patch_graph *graph;
    patch_document *document;
    char path[400]; /**< The key path being read. */
    int node;       /**< The generator whose inputs are being read. */
    int depth;
    smuck_error *error;
    jmp_buf jump;
} patch_reader;

/** Adds a key or an index to the path. Give the result to patch_reader_leave(). */
size_t patch_reader_enter(patch_reader *reader, const char *key);
void patch_reader_leave(patch_reader *reader, size_t mark);

_Noreturn void patch_reader_fail(patch_reader *reader, const char *format, ...) SMUCK_PRINTF(2, 3);

/** Fails for want of memory unless `allocated`. */
void patch_reader_need(patch_reader *reader, bool allocated);

typedef void place_reader(patch_reader *reader, patch_place place, int number);

/** Reads each item of the list at `place`, or else what is there. `number` rises by `step`. */
void patch_reader_each(patch_reader *reader, patch_place place, place_reader *read, int number,
                       int step);

/** The value of a key; null if it has none, or a JSON null. */
json_t *patch_member(json_t *object, const char *key);

/** Checks that `object` is one, with only `keys`, a list that ends with null. `what` names it. */
void patch_reader_check_keys(patch_reader *reader, json_t *object, const char *what,
                             const char *const *keys);

/** The index of a key's value in `choices`, which ends with null; `absent` if it has none. */
int patch_reader_choice(patch_reader *reader, json_t *object, const char *key,
                        const char *const *choices, int absent);

/** A key's value, a number from `least` to `most`; `absent` if it has none. */
double patch_reader_number(patch_reader *reader, json_t *object, const char *key, double least,
                           double most, double absent);

/** Adds `count` inputs that are the number 0 in no place, and gives the first. */
int patch_reader_add_inputs(patch_reader *reader, size_t count);

/** The same, as the items of a generator. */
int patch_reader_add_items(patch_reader *reader, graph_node *node, size_t count);

/** Gives the input of that number its place, and any number that is there. */
place_reader patch_read_number;

/** Reads a generator, which feeds one of `outer` rate, and all below it. Gives its index. */
int patch_read_node(patch_reader *reader, json_t *definition, ugen_rate outer);

/** The same for a synthDef, which may be a list of channels. */
void patch_read_synth(patch_reader *reader, patch_place place);

void patch_read_envelope(patch_reader *reader, graph_node *node, patch_place place);
void patch_read_note(patch_reader *reader, patch_place place);
void patch_read_score(patch_reader *reader, patch_place place);

/** The input that a key path in the document names, which must not be fixed. */
int patch_read_target(patch_reader *reader, const char *path);

#endif
