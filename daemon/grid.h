/** Doing something at the next barline, or at the next multiple of some beats or some time. */
#ifndef SMUCK_GRID_H
#define SMUCK_GRID_H

#include "playing/stage.h"

#include <smuck/playhead.h>

typedef enum { GRID_NOW, GRID_BAR, GRID_BEATS, GRID_TIME } grid_unit;

typedef struct {
    grid_unit unit;
    double period; /**< In beats, or in samples. */
    double offset_beats;
    smuck_sample offset_samples;
} grid;

/** Reads --at and --offset, either of which may be "". Any thread. */
smuck_status grid_parse(const char *at, const char *offset, int sample_rate, grid *parsed,
                        smuck_error *error);

bool grid_is_now(grid when);

/** Whether beats can be counted by it: it is not null, and is moving. */
bool grid_can_follow(smuck_playhead *head);

typedef struct appointment appointment;

/** What waits for its time on one stage, in the order of asking. It is the conductor's. */
typedef struct {
    stage *stage;
    ARRAY(appointment *) waiting;
} diary;

/** Called once: when the time has come, or with `due` false when the diary is cleared. */
typedef void appointment_keeper(void *context, bool due);

/**
 * Counts by `head`, or if that is null by the stage's metronome. If the playhead stops first, the
 * count goes on at its last tempo; so pause it, and let its cues be heard, before freeing it.
 */
smuck_status diary_book(diary *self, grid when, smuck_playhead *head, appointment_keeper *keep,
                        void *context, smuck_error *error);

void diary_clear(diary *self);

#endif
