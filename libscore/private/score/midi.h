/** The Standard MIDI File format. */
#ifndef SMUCK_MIDI_H
#define SMUCK_MIDI_H

#include <score/source.h>

/** Whether the content looks like this format. */
bool midi_sniff(const score_source *source);

/** The written score, or null on failure. */
smuck_score *midi_read(const score_source *source, smuck_error *error);

#endif
