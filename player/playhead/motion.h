/**
 * Motion at a steady rate, from an anchor. Every place and time is worked out from the anchor,
 * never by adding up tatums, so nothing depends on the tick and nothing drifts.
 */
#ifndef SMUCK_MOTION_H
#define SMUCK_MOTION_H

#include <smuck/engine.h>
#include <smuck/score.h>

#define NEVER INT64_MAX

typedef struct {
    double beat;
    double seconds;
    double bpm;
} timeline_step;

/** A playhead's own copy of the tempo map, so that it can keep its beat when the map is edited. */
typedef struct {
    timeline_step *steps; /**< At least one, from beat 0. Release them with free(). */
    size_t count;
} timeline;

/** A true time, which may fall between samples. */
typedef struct {
    smuck_sample sample; /**< The nearest. */
    double fraction;     /**< About -0.5 to 0.5, until motion_set_tempo() stretches it. */
} moment;

typedef struct {
    timeline map;
    size_t hint;
    double clock_bpm; /**< Unless it is 0, the one tempo that stands in for the map. */
    moment since;
    double beat; /**< Where it was then, and the same in the score's seconds. */
    double seconds;
    double speed; /**< The score's seconds for each sample; negative backwards. */
} motion;

/** False if memory ran out. */
bool timeline_copy(timeline *map, const smuck_score *score);
double timeline_seconds(const timeline *map, double beat);

void motion_anchor(motion *path, moment since, double beat);

/** Moves the anchor to the sample `now`, so that the speed or the map can change there. */
void motion_reanchor(motion *path, smuck_sample now);

/** Sets `clock_bpm` from the sample `now`. */
void motion_set_tempo(motion *path, smuck_sample now, double clock_bpm);

/** The beat at a sample. Before the anchor, it is the anchor's. */
double motion_beat(motion *path, smuck_sample sample);

/** The beat that divides what is due by `sample` from what is due after it. */
double motion_horizon(motion *path, smuck_sample sample);

/** When it reaches `beat`, or the anchor's time if that is behind it. Its sample may be NEVER. */
moment motion_arrival(const motion *path, double beat, int direction);

#endif
