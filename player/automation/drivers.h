/**
 * What sets things from Arctic at each tick: a curve (curve.c), and note shapes (shapes.c). Their
 * times are the seconds that have been played.
 */
#ifndef SMUCK_AUTOMATION_DRIVERS_H
#define SMUCK_AUTOMATION_DRIVERS_H

#include "arctic/run.h"
#include "automation.h"

/** What the drivers of one playhead or desk share. */
typedef struct {
    smuck_engine *engine;
    automation_target target;
    named_values inputs;
} driver_context;

/** Where a driver's errors go, and what it plays. */
typedef struct {
    smuck_arctic *program;
    smuck_warnings failures;
} driver_source;

typedef struct {
    const driver_context *shared;
    driver_source source;
    char *path;
    smuck_arctic_run *run; /**< Null once it is over. */
    size_t output;
    double began; /**< In seconds played. */
    double sent;  /**< NaN if it must be sent again. */
    bool is_whole;
    bool is_off;      /**< It was taken off or has failed. */
    double base_rate; /**< What a curve for `rate` multiplies. */
} curve;

typedef struct {
    smuck_arctic_run *run; /**< Null once it is over. */
    const smuck_desk *desk;
    size_t part;
    int voice;
} shaped_note;

/** One with no program shapes nothing. */
typedef struct {
    const driver_context *shared;
    driver_source source;
    ARRAY(shaped_note) notes;
    uint64_t notes_started;
    bool has_failed; /**< Only the first failure is told, as each note may have it. */
    bool has_given_up;
} shaper;

/* curve.c */

/** A run with the inputs as they have been set. Null if memory ran out. */
smuck_arctic_run *driver_start(const driver_context *shared, smuck_arctic *program,
                               run_purpose purpose, uint64_t variation, smuck_error *error);

/** `before` is the curve that it is to replace, or null. */
smuck_status curve_open(curve *made, const driver_context *shared, const char *path,
                        driver_source source, const curve *before, smuck_error *error);
void curve_stop(curve *self);

/** Has it begin again at `time`, unless it is off. */
void curve_rewind(curve *self, double time);
void curve_close(curve *self);

/** Sets its path to what it is at `time`. */
void curve_step(curve *self, double time);

/** Sets the rate that it will start with, whose sign decides at which end a playhead starts. */
void curve_preset_rate(curve *self, double time);
void curve_set_input(curve *self, const char *name, double value);

/* shapes.c */

/** Whether the program can shape the playhead's notes. Fails with SMUCK_ERROR_INPUT. */
smuck_status shapes_check(smuck_playhead *head, const smuck_arctic *program, smuck_error *error);

/** Starts afresh with `source`, whose program may be null, and lets go of the one before. */
void shaper_reset(shaper *self, const driver_context *shared, driver_source source);

/** Shapes a note that starts at `start`, and sets its voice as it is at `time`. */
void shaper_start_note(shaper *self, const smuck_cue *cue, double start, double time);
void shaper_step(shaper *self, double time);
void shaper_forget_notes(shaper *self);
void shaper_set_input(shaper *self, const char *name, double value);

#endif
