/**
 * A patch as a piece. It loads as a score that stands in for it: a phrase to try it on, or for one
 * that sounds by itself, an empty bar that loops and keeps its beats.
 */
#ifndef SMUCK_PATCH_PIECE_H
#define SMUCK_PATCH_PIECE_H

#include <session/piece.h>

extern const piece_kind patch_piece_kind;

#endif
