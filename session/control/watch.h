/**
 * --watch. A score or a script that is saved comes in at the next barline, and an instrument or a
 * curve at once. What is watched is what a piece is playing now, and not what it was added with.
 */
#ifndef SMUCK_WATCH_H
#define SMUCK_WATCH_H

#include <session/state.h>

typedef struct file_watch file_watch;

/** Also makes the session's `watched` and `watch_timer`, which is null if memory ran out. */
file_watch *file_watch_new(smuck_session *session);

/** Call it when the session's workers have finished. */
void file_watch_free(file_watch *self);

#endif
