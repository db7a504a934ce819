/** All that changes the tempo, from all parts, in order and with nothing said twice. */
#ifndef SMUCK_TEMPO_CHANGES_H
#define SMUCK_TEMPO_CHANGES_H

#include "form.h"
#include "tempo_words.h"

/** The measures in a phrase, for want of better knowledge. */
enum { PHRASE = 8 };

/** At one place, in this order. */
typedef enum { AT_MOVEMENT, AT_LATER_ENDING, AT_FIRST_ENDING, BY_NUMBER, BY_WORDS } change_source;

typedef struct {
    smuck_beat position;
    smuck_beat end;
    size_t measure;
    change_source source;
    pace pace; /**< For PACE_TEMPO, `bpm` is in quarter notes. */
} tempo_change;

typedef ARRAY(tempo_change) change_list;

/** Fills an empty list, unless the score's tempo map says all. Free it even on failure. */
smuck_status tempo_changes_gather(change_list *changes, const smuck_score *written,
                                  const score_form *form);

/** Its last step: puts tempo words into quarter notes, each by the music up to the next tempo. */
void count_in_quarters(change_list *changes, const smuck_score *written, const smuck_part *guide);

/** Whether two factors are both slower, or both faster. */
static inline bool same_direction(double a, double b)
{
    return (a < 1) == (b < 1);
}

#endif
