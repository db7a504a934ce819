/**
 * Patches: instruments written as JSON, in the manner of Flocking. orchestra.h makes one from its
 * spec, which is a path or the JSON itself, and desk.h gets and sets its key paths.
 *
 * These functions are for any thread.
 */
#ifndef SMUCK_PATCH_H
#define SMUCK_PATCH_H

#include <smuck/error.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    SMUCK_PATCH_NONE,   /**< Not a patch. */
    SMUCK_PATCH_ALONE,  /**< It sounds by itself. */
    SMUCK_PATCH_PLAYED, /**< It has a `note`, and sounds a voice for each. */
} smuck_patch_role;

/** What the file at `path` is meant as, with or without mistakes. */
SMUCK_API smuck_patch_role smuck_patch_role_of(const char *path);

/**
 * Every unit generator, as a JSON object to free(). Each name has a `summary`, and the defaults of
 * its `rate`, `inputs` and `options`. Null if memory ran out.
 */
SMUCK_API char *smuck_patch_generators(void);

/** A picture of the patch that `spec` gives, as SVG to free(). Null on failure. */
SMUCK_API char *smuck_patch_draw(const char *spec, const smuck_warnings *warnings,
                                 smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
