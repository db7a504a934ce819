/**
 * The clock: the one tempo and count of beats that an engine's music can share. Tasks wait on its
 * beats, playheads are tied to it with smuck_playhead_set_sync(), and patches take its tempo.
 */
#ifndef SMUCK_CLOCK_H
#define SMUCK_CLOCK_H

#include <smuck/engine.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_clock smuck_clock;

/** The engine owns it. At first it has 120 bpm, 4 beats in a bar, and beat 0 at sample 0. */
SMUCK_API smuck_clock *smuck_engine_clock(smuck_engine *engine);

SMUCK_API double smuck_clock_bpm(const smuck_clock *clock);

/**
 * Changes the tempo from the present sample, unless `bpm` is not above 0. Tied playheads follow, as
 * do their patches and the patches on desks of no playhead.
 */
SMUCK_API void smuck_clock_set_bpm(smuck_clock *clock, double bpm);

/** The beats in a bar. A number that is not finite and above 0 is ignored. */
SMUCK_API double smuck_clock_bar(const smuck_clock *clock);
SMUCK_API void smuck_clock_set_bar(smuck_clock *clock, double beats);

/** Samples may be fractional. These take the present tempo to hold for ever, both ways. */
SMUCK_API double smuck_clock_beat_at(const smuck_clock *clock, double sample);
SMUCK_API double smuck_clock_sample_at(const smuck_clock *clock, double beat);

/**
 * Makes the present sample `beat`, if that is finite. Tasks that wait on beats keep those beats,
 * and tied playheads do not jump.
 */
SMUCK_API void smuck_clock_set_beat(smuck_clock *clock, double beat);

/**
 * smuck_task_schedule() for the sample nearest to `beat`. The task stays on that beat when the
 * tempo changes, until it runs or is scheduled again, cancelled or freed.
 */
SMUCK_API void smuck_task_schedule_beat(smuck_task *task, double beat);

SMUCK_END_DECLARATIONS

#endif
