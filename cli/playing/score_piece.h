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

/** Finds what would make `set` fail, as far as can be told without doing it. */
smuck_status score_piece_check(piece *base, const char *path, const char *text, smuck_error *error);

/** Whether a setting may bring new paths, so that those after it cannot be checked beforehand. */
bool score_piece_gains_paths(const char *path, const char *text);

#endif
