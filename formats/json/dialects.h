/** The two kinds of score JSON. Each fills an empty score from the root of a document. */
#ifndef SMUCK_JSON_DIALECTS_H
#define SMUCK_JSON_DIALECTS_H

#include "walk.h"

void json_read_own(const json_place *root, smuck_score *score);

/** What SMucK's smIO saves, from ChucK. */
void json_read_chuck(const json_place *root, smuck_score *score);

#endif
