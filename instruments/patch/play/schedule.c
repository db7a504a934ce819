#include "schedule.h"

#include "voice.h"

#include <math.h>

static double samples_per_beat(const patch_ensemble *ensemble)
{
    return 60.0 * ensemble->sample_rate / ensemble->clock.bpm;
}

static double beat_now(const patch_ensemble *ensemble)
{
    const patch_clock *clock = &ensemble->clock;
    return clock->anchor_beat +
           (double)(clock->now - clock->anchor_sample) / samples_per_beat(ensemble);
}

/** Each firing is reckoned from the start, so that rounding never adds up. */
static void find_due(const patch_ensemble *ensemble, timed_change *change)
{
    const patch_clock *clock = &ensemble->clock;
    const scheduled_change *what = &change->what;
    const double time = what->time + (double)change->fired * what->interval;
    change->due = change->fired > 0 && what->interval == 0 ? NEVER
                  : what->in_beats ? clock->anchor_sample + llround((time - clock->anchor_beat) *
                                                                    samples_per_beat(ensemble))
                                   : llround(time * ensemble->sample_rate);
}

void patch_schedule_seek(patch_ensemble *ensemble)
{
    patch_clock *clock = &ensemble->clock;
    ARRAY_EACH (change, ensemble->program->changes) {
        const scheduled_change *what = &change->what;
        const double elapsed = what->in_beats ? beat_now(ensemble) - 1 / samples_per_beat(ensemble)
                                              : (double)(clock->now - 1) / ensemble->sample_rate;
        change->fired =
            what->interval > 0 ? (int64_t)fmax((elapsed - what->time) / what->interval, 0) : 0;
        for (find_due(ensemble, change); change->due < clock->now; find_due(ensemble, change)) {
            change->fired++;
        }
    }
    clock->next_due = clock->now;
}

/** Makes the present sample `beat`, and goes on from there at `bpm`. */
static void anchor(patch_ensemble *ensemble, double beat, double bpm)
{
    patch_clock *clock = &ensemble->clock;
    clock->anchor_beat = beat;
    clock->anchor_sample = clock->next_due = clock->now;
    clock->bpm = bpm;
    ARRAY_EACH (change, ensemble->program->changes) {
        find_due(ensemble, change);
    }
}

static void follow_tempo(patch_ensemble *ensemble)
{
    const patch_program *program = ensemble->program;
    const double bpm =
        clamped(program_row(program, program->row_count - 1)[BPM_INPUT], MIN_BPM, MAX_BPM);
    if (bpm != ensemble->clock.bpm) {
        anchor(ensemble, beat_now(ensemble), bpm);
    }
}

void patch_schedule_set_tempo(patch_ensemble *ensemble, double bpm, double beat)
{
    ensemble_set(ensemble, BPM_INPUT, SMUCK_EVERY_VOICE, bpm);
    follow_tempo(ensemble);
    if (!isnan(beat)) {
        /* To be less than a sample behind is only rounding, and no reason to wait. */
        const double latest = fmax(beat_now(ensemble), 0) + 1 / samples_per_beat(ensemble);
        anchor(ensemble, beat + floor(latest - beat), bpm);
    }
}

static void fire(patch_ensemble *ensemble, const timed_change *change)
{
    const patch_program *program = ensemble->program;
    const scheduled_change *what = &change->what;
    double value = what->value;
    if (what->drawn != NONE) {
        patch_draw_value(ensemble, change->span);
        value = program_row(program, program->row_count - 1)[change->drawn_number];
    }
    for (int i = 0; what->drawn == NONE && i < ensemble->voice_count; i++) {
        patch_voice_restart(ensemble, &ensemble->voices[i], change->span);
    }
    ensemble_set(ensemble, what->input, SMUCK_EVERY_VOICE, isfinite(value) ? value : 0);
    if (what->choice > 0) {
        ensemble_set(ensemble, program->roles[what->target].selector, SMUCK_EVERY_VOICE,
                     what->choice);
    }
}

int64_t patch_schedule_run(patch_ensemble *ensemble)
{
    patch_clock *clock = &ensemble->clock;
    if (clock->stopped) {
        return NEVER;
    }
    for (follow_tempo(ensemble); clock->next_due <= clock->now; follow_tempo(ensemble)) {
        clock->next_due = NEVER;
        ARRAY_EACH (change, ensemble->program->changes) {
            if (change->due <= clock->now) {
                fire(ensemble, change);
                change->fired++;
                find_due(ensemble, change);
            }
            clock->next_due = change->due < clock->next_due ? change->due : clock->next_due;
        }
    }
    return clock->next_due;
}
