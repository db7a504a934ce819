/** A picture of a performance, in SVG. */
#ifndef SMUCK_PIANO_ROLL_H
#define SMUCK_PIANO_ROLL_H

#include <score/sink.h>
#include <smuck/score.h>

smuck_status piano_roll_write(const smuck_score *score, score_sink *sink, smuck_error *error);

#endif
