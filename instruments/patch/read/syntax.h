/** JSON as Flocking's patches are written, which is to say as JavaScript literals. */
#ifndef SMUCK_PATCH_SYNTAX_H
#define SMUCK_PATCH_SYNTAX_H

#include <smuck/error.h>

#include <jansson.h>

enum { MAX_PATCH_BYTES = 1 << 20 };

/**
 * Reads JSON that may have comments, bare keys, single quotes, trailing commas, arithmetic with
 * Math.PI, and a call such as `flock.synth(...)` around it. `name` is for messages. If `has_ugens`
 * is not null, it says whether the key `ugen` or `synthDef` came before any mistake.
 */
json_t *patch_syntax_read(const char *text, const char *name, bool *has_ugens, smuck_error *error);

/** Strict JSON, indented, with numbers as short as they can be. To free(); null without memory. */
char *patch_syntax_write(json_t *value);

#endif
