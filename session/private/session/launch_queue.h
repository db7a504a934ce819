/** What waits for its place on a grid, in the order of asking. It is the conductor's. */
#ifndef SMUCK_LAUNCH_QUEUE_H
#define SMUCK_LAUNCH_QUEUE_H

#include <session/state.h>

/** Less than any step between two notes, and more than the rounding of a place. */
#define GRID_TOLERANCE 1e-7

typedef enum { GRID_NOW, GRID_BAR, GRID_BEATS, GRID_TIME } grid_unit;

/** A time in the music: the next barline, or the next multiple of some beats or some time. */
typedef struct {
    grid_unit unit;
    double period; /**< In beats, or in samples. */
    double offset_beats;
    smuck_sample offset_samples;
} grid;

/** Reads `at` and `offset` of `when`, which may be null. */
smuck_status grid_parse(const smuck_when *when, int sample_rate, grid *parsed, smuck_error *error);

bool grid_is_now(grid when);

typedef ARRAY(uint64_t) id_list;

typedef struct {
    /** Called once: when the time has come, or with `due` false when it is cancelled. */
    void (*run)(void *context, bool due);
    void *context;
    const id_list *targets; /**< The pieces that it is for, until it has run; null for none. */
    smuck_waiting_command command; /**< The queue gives it its id. */
} quantized_action;

typedef struct queued_action queued_action;

typedef struct launch_queue {
    smuck_session *session;
    ARRAY(queued_action *) waiting;
    uint64_t last_id;
} launch_queue;

/**
 * Counts by `head`, which is moving, or if that is null by the clock. If the playhead stops first,
 * the count goes on at its last tempo; so pause it, and let its cues be heard, before freeing it.
 * On failure the action is not run.
 */
smuck_status launch_queue_add(launch_queue *self, grid when, smuck_playhead *head,
                              quantized_action action, smuck_error *error);

/** Null past the last. */
const quantized_action *launch_queue_at(const launch_queue *self, size_t index);

typedef bool action_test(const quantized_action *action, const void *context);

/** Cancels those that pass `test`, or for null all of them, newest first. False if there were none.
 */
bool launch_queue_cancel(launch_queue *self, action_test *test, const void *context);

#endif
