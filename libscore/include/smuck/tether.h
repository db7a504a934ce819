/**
 * Weak references to nodes, for a binding to a language whose values may outlive an edit. A tether
 * tells whether its node still exists, and never keeps it from being erased or freed.
 */
#ifndef SMUCK_TETHER_H
#define SMUCK_TETHER_H

#include <smuck/tree.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_tether smuck_tether;

/**
 * The node's tether, which is the same each time, with one more owner. For threads this counts as
 * changing the tree. Null if memory ran out.
 */
SMUCK_API smuck_tether *smuck_part_tether(smuck_part *part);
SMUCK_API smuck_tether *smuck_measure_tether(smuck_measure *measure);
SMUCK_API smuck_tether *smuck_note_tether(smuck_note *note);

/** False once the node has been freed. */
SMUCK_API bool smuck_tether_holds(const smuck_tether *tether);

/** Lets go of the tether, before or after its node is freed. Any thread. */
SMUCK_API void smuck_tether_free(smuck_tether *tether);

SMUCK_END_DECLARATIONS

#endif
