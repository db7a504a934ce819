/** Turning one note of a performance into several. The new ones go at the end of its list. */
#ifndef SMUCK_STROKES_H
#define SMUCK_STROKES_H

#include "performance.h"

/** Of `count` even strokes from `start` to `end`, plays `first` and every `stride`-th after it. */
typedef struct {
    smuck_beat start;
    smuck_beat end;
    double count;
    int first;
    int stride;
    double other_pitch; /**< For the odd strokes. */
} stroke_run;

/** Whether `count` strokes are within the limit. Fails if they are not. */
bool allow_strokes(performance *play, size_t index, double count);

/** The written note at `index` is the first stroke. The others are made like `model`. */
void strike(performance *play, size_t index, const smuck_note *model, bool is_first,
            smuck_beat start, smuck_beat end, double pitch);

void strike_evenly(performance *play, size_t index, stroke_run run);

/** How often `stroke` fits between two places. */
double strokes_in(smuck_beat start, smuck_beat end, smuck_beat stroke);

static inline bool is_sounding(const played_note *played)
{
    return played->note && !played->note->rest && beat_less(played->start, played->end);
}

#endif
