/** A playhead's own copy of the tempo map, so that it can keep its beat when the map is edited. */
#ifndef SMUCK_TIMELINE_H
#define SMUCK_TIMELINE_H

#include <smuck/score.h>

typedef struct {
    double beat;
    double seconds;
    double bpm;
} timeline_step;

typedef struct {
    timeline_step *steps; /**< At least one, from beat 0. Release them with free(). */
    size_t count;
} timeline;

/** False if memory ran out. */
bool timeline_copy(timeline *map, const smuck_score *score);

double timeline_seconds(const timeline *map, double beat);

/** `hint` is the step found last time, which makes a moving search take constant time. */
double timeline_beat(const timeline *map, double seconds, size_t *hint);

#endif
