/** How fast a tempo word is in a given meter, over given notes. */
#ifndef SMUCK_USUAL_TEMPO_H
#define SMUCK_USUAL_TEMPO_H

#include "tempo_words.h"

#include <score/nodes.h>

/** How often notes start in any part, over the measures from `first` to before `end`. */
double onsets_per_quarter(const smuck_score *score, size_t first, size_t end);

/** Quarter notes a minute for a PACE_TEMPO. `motion` is from onsets_per_quarter(). */
double usual_tempo(pace words, smuck_meter meter, double motion);

#endif
