/**
 * The functions in the table of formats. A `sniff` says whether the content looks like its format,
 * and a `read` returns the written score, or null on failure. A `write` is given an `error` that is
 * not null and starts clear.
 */
#ifndef SMUCK_FORMATS_H
#define SMUCK_FORMATS_H

#include <score/sink.h>
#include <score/source.h>

bool musicxml_sniff(const score_source *source);
smuck_score *musicxml_read(const score_source *source, smuck_error *error);

/** These write a written score, engraving what needs it: as plain XML, or compressed. */
smuck_status musicxml_write(const smuck_score *score, score_sink *sink, smuck_error *error);
smuck_status mxl_write(const smuck_score *score, score_sink *sink, smuck_error *error);

/** Our own JSON, which docs/json.md describes. SMucK's is read too. */
bool score_json_sniff(const score_source *source);

/** Whether text that starts in another way, as with a comment, goes on as a score's JSON does. */
bool score_json_is_hinted(const score_source *source);

smuck_score *score_json_read(const score_source *source, smuck_error *error);
smuck_status score_json_write(const smuck_score *score, score_sink *sink, smuck_error *error);

/** A picture of a performance, in SVG. */
smuck_status piano_roll_write(const smuck_score *score, score_sink *sink, smuck_error *error);

bool midi_sniff(const score_source *source);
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
