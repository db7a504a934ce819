/**
 * The list of the pieces on a stage, as scripts see it. The daemon gives its stage one; on any
 * other, the first script keeps its own. All of this is called on the conductor, from inside a
 * running script, which may itself be the piece that is removed.
 */
#ifndef SMUCK_ROSTER_H
#define SMUCK_ROSTER_H

#include "piece.h"

typedef enum { ROSTER_REMOVE, ROSTER_SUSPEND, ROSTER_RESUME } roster_order;

/** A `target` is an id in decimal or a name, and for `order` also "all". */
struct roster {
    /**
     * Takes a loaded piece, prepares it and starts it at this sample, in place of `target` unless
     * that is null. `source` is its file, or a few words. Returns its id, or 0 on failure.
     */
    uint64_t (*add)(void *context, piece *loaded, const char *source, const char *target,
                    smuck_error *error);

    smuck_status (*order)(void *context, roster_order what, const char *target, smuck_error *error);

    /** The piece, which is not to be kept. Null on failure. */
    piece *(*find)(void *context, const char *target, smuck_error *error);

    void *context;
};

#endif
