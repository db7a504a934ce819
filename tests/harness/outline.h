/** Scores and warnings as short texts, so that a test can state all that it expects at once. */
#ifndef SMUCK_TEST_OUTLINE_H
#define SMUCK_TEST_OUTLINE_H

#include <smuck/score.h>

/* The texts last until the test program exits. Beats are written as "3" or "3/2". */

/** Each note as PITCH@POSITION+LENGTH, with `r` for a rest, in the order of the tree. */
const char *outline_notes(const smuck_part *part);

/** Each event as KIND[NUMBER]=VALUE@POSITION, such as "cc64=127@2"; "sysex@0" for SysEx. */
const char *outline_events(const smuck_part *part);

/** The length of each measure. */
const char *outline_measures(const smuck_part *part);

/** Warnings sent to `outlined_warnings`, one to a line. Taking them empties the list. */
extern const smuck_warnings outlined_warnings;
const char *outline_take_warnings(void);

#endif
