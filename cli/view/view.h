/**
 * What `play` shows while it plays: a piano roll on a terminal, or else a line for each measure.
 */
#ifndef SMUCK_VIEW_H
#define SMUCK_VIEW_H

#include "playing/recital.h"

/** Follows a recital whose engine is running, until it is over or is stopped. */
void view_follow(recital *playing);

#endif
