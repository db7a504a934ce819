/** Scores as JSON: our own format, which docs/json.md describes, and SMucK's. */
#ifndef SMUCK_SCORE_JSON_H
#define SMUCK_SCORE_JSON_H

#include <score/sink.h>
#include <score/source.h>

/** Whether the content looks like JSON. */
bool score_json_sniff(const score_source *source);

/** The written score, or null on failure. */
smuck_score *score_json_read(const score_source *source, smuck_error *error);

smuck_status score_json_write(const smuck_score *score, score_sink *sink, smuck_error *error);

#endif
