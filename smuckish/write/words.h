/** Values as SMucKish words, each in the plainest form that reads back the same. */
#ifndef SMUCK_SMUCKISH_WORDS_H
#define SMUCK_SMUCKISH_WORDS_H

#include "pitches.h"

#include <score/nodes.h>
#include <score/sink.h>

/** With an octave number if `sure`, or if it is not the one that `context` implies. */
void smk_put_pitch(score_sink *sink, const smuck_note *note, pitch_context *context, bool sure);

void smk_put_key(score_sink *sink, key_signature key);

/** Whether a length is a note value, such as q, e. or te, or a whole number of beats. */
bool smk_is_plain_length(smuck_beat length);
void smk_put_length(score_sink *sink, smuck_beat length);

/** As "q", or as "q~e" for a note that sounds for more or less than the step to the next. */
void smk_put_rhythm(score_sink *sink, smuck_beat step, smuck_beat sound);

/** Velocities keep six decimal places. */
bool smk_velocities_agree(double a, double b);
void smk_put_velocity(score_sink *sink, double velocity);

void smk_put_quote(score_sink *sink, const char *text);

/** A directive and its text on a line of their own. The text is quoted only if it must be. */
void smk_put_text_line(score_sink *sink, const char *directive, const char *text);

#endif
