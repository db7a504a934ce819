/**
 * What `play` shows while it plays: a piano roll on a terminal, or else a line for each measure.
 */
#ifndef SMUCK_VIEW_H
#define SMUCK_VIEW_H

#include <smuck/session.h>

/** Follows a session whose engine is running, until it is over or is stopped. */
void view_follow(smuck_session *session);

#endif
