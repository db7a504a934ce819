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

/** Finds what is wrong with the path or the text, and changes nothing. */
smuck_status measure_edit_check(smuck_playhead *head, const char *path, const char *text,
                                smuck_error *error);

/** Checks the edit, and makes it. It is heard from the present sample. */
smuck_status measure_edit_apply(smuck_playhead *head, const char *path, const char *text,
                                smuck_error *error);

#endif
