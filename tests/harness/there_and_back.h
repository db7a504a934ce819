/** What must hold of the transforms for any score. */
#ifndef SMUCK_TEST_THERE_AND_BACK_H
#define SMUCK_TEST_THERE_AND_BACK_H

#include <smuck/score.h>

/** Each returns false, and says why, for the first transform that fails it. */

/** Every transform that has an inverse, followed by that, leaves the notes as they were. */
bool transforms_are_undone(const smuck_score *score, smuck_error *why);

/** As MusicXML, the transformed score has all its notes and at most four voices on a staff. */
bool transforms_can_be_printed(const smuck_score *score, smuck_error *why);

/** The most voices on a staff of a part in MusicXML: in one measure, or having most notes there. */
int voices_on_a_staff(const char *musicxml);

#endif
