/**
 * A patch as its user wrote it and has since changed it: a tree of JSON, and where it came from.
 */
#ifndef SMUCK_PATCH_DOCUMENT_H
#define SMUCK_PATCH_DOCUMENT_H

#include "patch/ugens/ugen.h"

#include <smuck/error.h>

#include <jansson.h>

typedef struct {
    json_t *root; /**< An object that has a synthDef, unless the user left it out. */
    char *name;   /**< For messages. */
    char *folder; /**< Where its sound files are; null if it may read none. */
    recording *recordings;
    const recording *borrowed; /**< In a copy, the first of the original's recordings. */
} patch_document;

/** Whether `spec` is JSON, or the path of a file that is named as patches are. */
bool patch_spec_is_meant(const char *spec);

/**
 * One that is not `trusted` must be text or a regular file, and can read no other. Close it always.
 */
smuck_status patch_document_open(patch_document *document, const char *spec, const char *encoding,
                                 bool trusted, const smuck_warnings *warnings, smuck_error *error);

/** Its root is null if memory ran out. Close it always, and before the original. */
patch_document patch_document_copy(const patch_document *original);
void patch_document_close(patch_document *document);

#endif
