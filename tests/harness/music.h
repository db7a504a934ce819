/** Scores from SMucKish, and transforms of them, for tests. All last until the program exits. */
#ifndef SMUCK_TEST_MUSIC_H
#define SMUCK_TEST_MUSIC_H

#include "sketch.h"

/** Frees `score` at exit, and returns it. Fails the test with `error` if it is null. */
smuck_score *kept_score(smuck_score *score, const smuck_error *error);

/** Warnings go to `outlined_warnings`. */
smuck_score *smk(const char *text);

/** A copy of `score` after the transforms in `steps`, such as "transpose M2; retrograde". */
smuck_score *after(const char *steps, const smuck_score *score);

/** A copy of `score` after a transform that takes another. */
smuck_score *combined(const char *name, const smuck_score *score, const smuck_score *other);

const smuck_score *performed(const smuck_score *score);

/** The values of the first part's marks of one mark_kind, as VALUE@POSITION. */
const char *marks_of(const smuck_score *score, int kind);

/** The tempo map, as BPM@POSITION. */
const char *tempi_of(const smuck_score *score);

/** The score as the text of a format, with any warning sent to `outlined_warnings`. */
const char *encoded(const smuck_score *score, const char *format);

#endif
