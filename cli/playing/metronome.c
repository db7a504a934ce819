#include "metronome.h"

metronome metronome_of(smuck_engine *engine)
{
    return (metronome){engine, .bpm = 120, .bar = 4};
}

static double samples_per_minute(const metronome *self)
{
    return 60.0 * smuck_engine_sample_rate(self->engine);
}

double metronome_beat_at(const metronome *self, double time)
{
    return self->anchor_beat + (time - self->anchor_time) * self->bpm / samples_per_minute(self);
}

double metronome_time_of(const metronome *self, double beat)
{
    return self->anchor_time + (beat - self->anchor_beat) * samples_per_minute(self) / self->bpm;
}

static void aim(const metronome *self, const metronome_alarm *alarm)
{
    smuck_task_schedule(alarm->task, nearest_sample(metronome_time_of(self, alarm->beat)));
}

void metronome_set_bpm(metronome *self, double bpm)
{
    const smuck_sample now = smuck_engine_now(self->engine);
    self->anchor_beat = metronome_beat_at(self, (double)now);
    self->anchor_time = (double)now;
    self->bpm = bpm;
    for (const GList *link = self->alarms.head; link; link = link->next) {
        const metronome_alarm *alarm = link->data;
        if (smuck_task_due(alarm->task) > now) {
            aim(self, alarm);
        }
    }
}

void metronome_set_alarm(metronome *self, metronome_alarm *alarm, smuck_task *task, double beat)
{
    metronome_clear_alarm(self, alarm);
    *alarm = (metronome_alarm){{alarm}, task, beat};
    g_queue_push_tail_link(&self->alarms, &alarm->link);
    aim(self, alarm);
}

void metronome_clear_alarm(metronome *self, metronome_alarm *alarm)
{
    if (alarm->task) {
        smuck_task_cancel(alarm->task);
        g_queue_unlink(&self->alarms, &alarm->link);
        alarm->task = NULL;
    }
}
