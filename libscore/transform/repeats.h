/** Making a score's repeats and jumps fit what a transform is about to do. */
#ifndef SMUCK_TRANSFORM_REPEATS_H
#define SMUCK_TRANSFORM_REPEATS_H

#include "kind.h"

/** Each includes those before it. */
typedef enum { SIGNS_NONE, SIGNS_REPEATS, SIGNS_ENDINGS, SIGNS_JUMPS } form_signs;

/** Whether there is any repeat sign, ending or jump. */
bool score_has_form(const smuck_score *score);

/**
 * Unfolds `*score` if it has more signs of form than `allowed`. Otherwise gives every repeat its
 * start, in every part. Either way, measure and beat repeats are written out.
 */
smuck_status settle_form(const transform_job *job, smuck_score **score, form_signs allowed);

/** Removes the signs of form, so that each measure is played once. */
smuck_status drop_form(transform_job *job);

/** Whether a mark is a jump or its goal, or the words for one. */
bool mark_is_form(const score_mark *mark);

/** Cuts the score to a passage. It keeps no jumps, and repeats only if neither end cuts one. */
smuck_status keep_passage(transform_job *job, smuck_beat from, smuck_beat to);

#endif
