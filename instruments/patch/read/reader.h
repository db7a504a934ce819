/** What the parts of patch_graph_read() share. A function that returns false has set the error. */
#ifndef SMUCK_PATCH_READER_H
#define SMUCK_PATCH_READER_H

#include "graph.h"

typedef struct {
    patch_graph *graph;
    patch_document *document;
    char path[400]; /**< The key path being read. */
    int depth;
    smuck_error *error;
} patch_reader;

/** Adds a key or an index to the path. Give the result to patch_reader_leave(). */
size_t patch_reader_enter(patch_reader *reader, const char *key);
size_t patch_reader_enter_item(patch_reader *reader, size_t index);
void patch_reader_leave(patch_reader *reader, size_t mark);

bool patch_reader_fail(patch_reader *reader, const char *format, ...) SMUCK_PRINTF(2, 3);

/** Returns `allocated`, having failed for want of memory if it is false. */
bool patch_reader_has_memory(patch_reader *reader, bool allocated);

/** Checks that `object` is one, with only `keys`, a list that ends with null. `what` names it. */
bool patch_reader_check_keys(patch_reader *reader, json_t *object, const char *what,
                             const char *const *keys);

/** Reads the key, if `object` has it, as one of `choices`, a list that ends with null. */
bool patch_reader_choice(patch_reader *reader, json_t *object, const char *key,
                         const char *const *choices, int *index);

/** Reads the key, if `object` has it, as a number from `least` to `most`. */
bool patch_reader_number(patch_reader *reader, json_t *object, const char *key, double least,
                         double most, double *value);

/** Adds `count` inputs that are numbers of no place, and gives the first; NONE on failure. */
int patch_reader_add_inputs(patch_reader *reader, size_t count);

/** Makes input `index` the number at `place`, or `initial` if there is nothing there. */
bool patch_read_number(patch_reader *reader, int index, patch_place place, double initial);

/** Makes the numbers of `list` the inputs from `first` on. */
bool patch_read_numbers(patch_reader *reader, int first, json_t *list);

/** Reads a generator, which feeds one of `outer` rate, and all below it. NONE on failure. */
int patch_read_node(patch_reader *reader, json_t *definition, ugen_rate outer);

/** The same for a synthDef, which may be a list of channels. */
int patch_read_synth(patch_reader *reader, json_t *definition);

bool patch_read_envelope(patch_reader *reader, int node, patch_place place);
bool patch_read_note(patch_reader *reader, json_t *note);
bool patch_read_score(patch_reader *reader, json_t *score);

/** The input that a key path in the document names, which must not be fixed. NONE on failure. */
int patch_read_target(patch_reader *reader, const char *path);

#endif
