/**
 * The tempo of a patch that sounds by itself. Its playhead keeps its beats for the grid, so the two
 * always have one tempo, which is the clock's unless the patch came with another.
 */
#ifndef SMUCK_PATCH_TEMPO_H
#define SMUCK_PATCH_TEMPO_H

#include <session/piece.h>

/**
 * A patch gives its tempo and its downbeat to a clock that nothing else is using. Beside other
 * pieces it keeps its own, until the clock's is next set.
 */
void patch_tempo_start(piece *self);

/** Call it when `path` has been set. */
void patch_tempo_follow(piece *self, const char *path);

#endif
