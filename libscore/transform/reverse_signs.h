/** The retrograde of what is not a note: each sign holds over the same music as before. */
#ifndef SMUCK_TRANSFORM_REVERSE_SIGNS_H
#define SMUCK_TRANSFORM_REVERSE_SIGNS_H

#include <score/nodes.h>

/** `backward` has the measures of `forward` in reverse, and nothing in them yet. */
smuck_status reverse_marks(smuck_part *backward, const smuck_part *forward);
smuck_status reverse_events(smuck_part *backward, const smuck_part *forward);

#endif
