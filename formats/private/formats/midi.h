/** The Standard MIDI File format. */
#ifndef SMUCK_MIDI_H
#define SMUCK_MIDI_H

#include <score/meta_event.h>
#include <score/sink.h>
#include <score/source.h>

/** Whether the content looks like this format. */
bool midi_sniff(const score_source *source);

/** The written score, or null on failure. */
smuck_score *midi_read(const score_source *source, smuck_error *error);

/** These write a performed score: in format 1, with a track for each part, or in format 0. */
smuck_status midi_write(const smuck_score *score, score_sink *sink, smuck_error *error);
smuck_status midi_write_one_track(const smuck_score *score, score_sink *sink, smuck_error *error);

/**
 * Copies all the settings of a part, changed to suit the instrument that it asks for. Only General
 * MIDI's can be named in a file, and `sink` is told of the loss of any other.
 */
void midi_part_settings(const smuck_part *part, int *settings, score_sink *sink);

#endif
