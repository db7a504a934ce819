/** A score as a piece: its playhead, instruments and accessories. */
#ifndef SMUCK_SCORE_PIECE_H
#define SMUCK_SCORE_PIECE_H

#include "piece.h"
#include "recasting.h"

extern const piece_kind score_piece_kind;

/** As `load`, for a plain score that is already at hand, which it retains. */
piece *score_piece_of(stage *on, const arguments *args, smuck_score *score, smuck_error *error);

/** The first step of `set` for an instrument; see recasting.h. */
recasting *score_piece_plan_recasting(piece *base, const char *path, smuck_error *error);

#endif
