/** What a session needs to know of the player beyond its public headers. Conductor only. */
#ifndef SMUCK_PLAYER_QUERIES_H
#define SMUCK_PLAYER_QUERIES_H

#include <smuck/playhead.h>

/** It lasts until the visitor returns. */
typedef struct {
    const char *name;
    long part; /**< -1 for the playhead's own, and for a desk by itself. */
    double value;
    double min; /**< Infinite where there is no bound. */
    double max;
} parameter_info;

/** It must change nothing about what is being listed. */
typedef void parameter_visitor(void *context, const parameter_info *parameter);

/** Its settable numbers, and then for each part `mute`, `solo` and those of its desk. */
void playhead_each_parameter(smuck_playhead *head, parameter_visitor *visit, void *context);

/** The desk's own but for `cc0` to `cc127`, and then its instrument's. */
void desk_each_parameter(const smuck_desk *desk, parameter_visitor *visit, void *context);

/** The bpm that its patch's document gives; 0 if none. */
double desk_written_bpm(const smuck_desk *desk);

/** Whether the caller is the running conductor thread. Any thread. */
bool engine_on_conductor(smuck_engine *engine);

/** Whether it is playing, at a rate other than 0. */
bool playhead_is_moving(const smuck_playhead *head);

/** Has an attached playhead tied when the clock's tempo, or its own `bpm`, is next set. */
void playhead_sync_at_next_tempo(smuck_playhead *head);

#endif
