/** Places in a score, for messages. */
#ifndef SMUCK_PLACE_H
#define SMUCK_PLACE_H

#include <smuck/part.h>
#include <support/not_played.h>

typedef struct {
    char text[160];
} score_place;

size_t index_of_part(const smuck_part *part);

/** "part Violin, measure 12". The measure is in a part, which is in a score. */
score_place place_of_measure(const smuck_measure *measure);

/** Fails because the notes pass their limit at `measure`. */
smuck_status fail_for_notes(const smuck_measure *measure, smuck_error *error);

#endif
