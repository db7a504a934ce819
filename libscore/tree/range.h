/** Ranges of children. */
#ifndef SMUCK_RANGE_H
#define SMUCK_RANGE_H

#include <stdbool.h>
#include <stddef.h>

/** Whether `count` children from `index` on are among the first `total`. */
static inline bool range_fits(size_t index, size_t count, size_t total)
{
    return index <= total && count <= total - index;
}

#endif
