/** How many threads can run at once. */
#ifndef SMUCK_PROCESSORS_H
#define SMUCK_PROCESSORS_H

#include <sched.h>

static inline int processor_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

#endif
