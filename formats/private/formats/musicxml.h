/** The MusicXML format. */
#ifndef SMUCK_MUSICXML_H
#define SMUCK_MUSICXML_H

#include <score/sink.h>
#include <score/source.h>

/** Whether the content looks like this format. */
bool musicxml_sniff(const score_source *source);

/** The written score, or null on failure. */
smuck_score *musicxml_read(const score_source *source, smuck_error *error);

/** These write a written score, engraving what needs it: as plain XML, or compressed. */
smuck_status musicxml_write(const smuck_score *score, score_sink *sink, smuck_error *error);
smuck_status mxl_write(const smuck_score *score, score_sink *sink, smuck_error *error);

#endif
