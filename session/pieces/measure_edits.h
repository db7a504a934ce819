/**
 * Edits to a playing score, named by a path:
 *
 *     [PART.]m3          replaces the measure with SMucKish, or with "" erases it
 *     [PART.]m3+         inserts after it; m0+ inserts at the start
 *     [PART.]m3.pitches  sets one layer: pitches, rhythms or dynamics
 */
#ifndef SMUCK_MEASURE_EDITS_H
#define SMUCK_MEASURE_EDITS_H

#include <smuck/playhead.h>

/** Whether `path` has one of those forms, and is not a parameter of an instrument. */
bool is_measure_edit(smuck_playhead *head, const char *path);

/** Checks the edit against every part that it is for, and then if `for_real` makes it. */
smuck_status measure_edit_make(smuck_score *score, const char *path, const char *text,
                               bool for_real, const smuck_warnings *warnings, smuck_error *error);

/** The measure or its layer as SMucKish to free(), from the first such part. Null on failure. */
char *measure_edit_read(const smuck_score *score, const char *path, smuck_error *error);

#endif
