/** Cutting a passage out of a written score. */
#ifndef SMUCK_TRANSFORM_SLICE_H
#define SMUCK_TRANSFORM_SLICE_H

#include "kind.h"

/** Repeats are kept if no end of the passage falls within one. Jumps are not. */
smuck_status keep_passage(transform_job *job, smuck_beat from, smuck_beat to);

#endif
