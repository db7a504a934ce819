/**
 * A patch given as the INPUT. It loads as a score that stands in for it, with the patch to play.
 */
#ifndef SMUCK_PATCH_PIECE_H
#define SMUCK_PATCH_PIECE_H

#include "piece.h"

extern const piece_kind patch_piece_kind;

#endif
