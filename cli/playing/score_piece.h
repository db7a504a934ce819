/** A score as a piece: its playhead, instruments and accessories. */
#ifndef SMUCK_SCORE_PIECE_H
#define SMUCK_SCORE_PIECE_H

#include "piece.h"

extern const piece_kind score_piece_kind;

#endif
