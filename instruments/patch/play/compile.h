/** The two steps of patch_program_new() that are more than allocation. */
#ifndef SMUCK_PATCH_COMPILE_H
#define SMUCK_PATCH_COMPILE_H

#include "program.h"

/**
 * Lists the operations and the scheduled changes, given room in `items` for three times the
 * graph's inputs. Gives the number of buffers that they use, or NONE if memory ran out.
 */
int patch_compile(patch_program *program, patch_version *version, int sample_rate);

/** Says which operations and numbers carry on from the program before. */
void patch_inherit(patch_program *program, const patch_version *version,
                   const patch_history *history);

#endif
