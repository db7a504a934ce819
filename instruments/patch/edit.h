/** The conductor's side of a patch that is sounding: what it is now, and how to change it. */
#ifndef SMUCK_PATCH_EDIT_H
#define SMUCK_PATCH_EDIT_H

#include "play/program.h"

typedef struct {
    patch_document document;
    patch_graph graph;
    program_options options;
} patch_editor;

/**
 * Sets each key path in the object `values`, in order, and compiles a program to follow the last.
 * On failure it gives null, and nothing has changed.
 */
patch_program *patch_editor_change(patch_editor *editor, json_t *values, smuck_error *error);

#endif
