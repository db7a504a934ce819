/** Threads that share out numbered jobs, for offline rendering. */
#ifndef SMUCK_CREW_H
#define SMUCK_CREW_H

#include <stddef.h>

typedef struct crew crew;
typedef void crew_job(void *context, size_t number);

/** The caller counts as one of `threads`. Null if memory ran out. */
crew *crew_new(int threads);
void crew_free(crew *team);

/** Runs jobs 0 to `count` - 1, and returns when all are done. */
void crew_run(crew *team, crew_job *job, void *context, size_t count);

#endif
