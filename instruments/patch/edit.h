/** The conductor's side of a patch that is sounding: what it is now, and how to change it. */
#ifndef SMUCK_PATCH_EDIT_H
#define SMUCK_PATCH_EDIT_H

#include "play/program.h"

typedef struct {
    patch_document document;
    patch_version *version;
    program_options options;
    bool is_copy;              /**< Its name and folder are the original's, */
    const recording *borrowed; /**< as are its recordings from this one on. */
} patch_editor;

/** Reads and compiles the editor's open document for the first time. Null on failure. */
patch_program *patch_editor_begin(patch_editor *editor, int desk_voices, smuck_error *error);

/**
 * Makes `copy` an editor for trying changes on, whose programs must not be played. Close it always,
 * and before the original.
 */
bool patch_editor_copy(patch_editor *copy, const patch_editor *original);
void patch_editor_close(patch_editor *editor);

/**
 * Sets each key path in the object `values`, in order, and compiles a program to follow the last.
 * On failure it gives null, and nothing has changed.
 */
patch_program *patch_editor_change(patch_editor *editor, json_t *values, smuck_error *error);

#endif
