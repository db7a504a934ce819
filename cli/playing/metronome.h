/** The beat that the pieces on a stage share. It is at 0 on sample 0. Conductor only. */
#ifndef SMUCK_METRONOME_H
#define SMUCK_METRONOME_H

#include <smuck/engine.h>

#include <glib.h>

typedef struct {
    smuck_engine *engine;
    double bpm; /**< 120 at first. Change it with metronome_set_bpm(). */
    double bar; /**< The beats in a bar; 4 at first. */
    double anchor_time;
    double anchor_beat;
    GQueue alarms;
} metronome;

/** Keeps a task on its beat when the tempo changes. A zeroed alarm is not set. */
typedef struct {
    GList link;
    smuck_task *task;
    double beat;
} metronome_alarm;

metronome metronome_of(smuck_engine *engine);

/** Times are in samples and may be fractional. These take the present tempo to hold for ever. */
double metronome_beat_at(const metronome *self, double time);
double metronome_time_of(const metronome *self, double beat);

/** Changes the tempo from the present sample. `bpm` is above 0. */
void metronome_set_bpm(metronome *self, double bpm);

/** Schedules `task` for `beat`, in place of what `alarm` was set for. */
void metronome_set_alarm(metronome *self, metronome_alarm *alarm, smuck_task *task, double beat);

/** Cancels the alarm's task, if it is set. Call it before freeing either, even once it has rung. */
void metronome_clear_alarm(metronome *self, metronome_alarm *alarm);

/** The sample nearest to `time`, or one that never comes if there is none. */
static inline smuck_sample nearest_sample(double time)
{
    const double never = 0x1p60;
    return (smuck_sample)((time < 0 ? 0 : time < never ? time : never) + 0.5);
}

#endif
