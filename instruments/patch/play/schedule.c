/* Fires the changes of a patch's `score`. */
#include "voice.h"

#include <math.h>

static double samples_per_beat(const patch_renderer *renderer)
{
    return 60.0 * renderer->sample_rate / renderer->clock.bpm;
}

static double beat_now(const patch_renderer *renderer)
{
    const patch_clock *clock = &renderer->clock;
    return clock->anchor_beat +
           (double)(clock->now - clock->anchor_sample) / samples_per_beat(renderer);
}

/** Each firing is reckoned from the start, so that rounding never adds up. */
static void find_due(const patch_renderer *renderer, timed_change *change)
{
    const patch_clock *clock = &renderer->clock;
    const scheduled_change *what = &change->what;
    const double time = what->time + (double)change->fired * what->interval;
    change->due = change->fired > 0 && what->interval == 0 ? NEVER
                  : what->in_beats ? clock->anchor_sample + llround((time - clock->anchor_beat) *
                                                                    samples_per_beat(renderer))
                                   : llround(time * renderer->sample_rate);
}

void patch_schedule_seek(patch_renderer *renderer)
{
    patch_clock *clock = &renderer->clock;
    ARRAY_EACH (change, renderer->program->changes) {
        const scheduled_change *what = &change->what;
        const double elapsed = what->in_beats ? beat_now(renderer) - 1 / samples_per_beat(renderer)
                                              : (double)(clock->now - 1) / renderer->sample_rate;
        change->fired =
            what->interval > 0 ? (int64_t)fmax((elapsed - what->time) / what->interval, 0) : 0;
        for (find_due(renderer, change); change->due < clock->now; find_due(renderer, change)) {
            change->fired++;
        }
    }
    clock->next_due = clock->now;
}

/** Makes the present sample `beat`, and goes on from there at `bpm`. */
static void anchor(patch_renderer *renderer, double beat, double bpm)
{
    patch_clock *clock = &renderer->clock;
    clock->anchor_beat = beat;
    clock->anchor_sample = clock->next_due = clock->now;
    clock->bpm = bpm;
    ARRAY_EACH (change, renderer->program->changes) {
        find_due(renderer, change);
    }
}

static void follow_tempo(patch_renderer *renderer)
{
    const double bpm = clamped(program_common_row(renderer->program)[BPM_INPUT], MIN_BPM, MAX_BPM);
    if (bpm != renderer->clock.bpm) {
        anchor(renderer, beat_now(renderer), bpm);
    }
}

void patch_schedule_set_tempo(patch_renderer *renderer, double bpm, double beat)
{
    renderer_set(renderer, BPM_INPUT, SMUCK_EVERY_VOICE, bpm);
    follow_tempo(renderer);
    if (!isnan(beat)) {
        /* To be less than a sample behind is only rounding, and no reason to wait. */
        const double latest = fmax(beat_now(renderer), 0) + 1 / samples_per_beat(renderer);
        anchor(renderer, beat + floor(latest - beat), bpm);
    }
}

static void fire(patch_renderer *renderer, const timed_change *change)
{
    const patch_program *program = renderer->program;
    const scheduled_change *what = &change->what;
    double value = what->value;
    if (what->drawn != NONE) {
        patch_draw_value(renderer, change->span);
        value = program_common_row(program)[change->drawn_number];
    }
    for (int i = 0; what->drawn == NONE && i < renderer->voice_count; i++) {
        patch_voice_restart(renderer, &renderer->voices[i], change->span);
    }
    renderer_set(renderer, what->input, SMUCK_EVERY_VOICE, isfinite(value) ? value : 0);
    if (what->choice > 0) {
        renderer_set(renderer, program->roles[what->target].selector, SMUCK_EVERY_VOICE,
                     what->choice);
    }
}

int64_t patch_schedule_run(patch_renderer *renderer)
{
    patch_clock *clock = &renderer->clock;
    if (clock->stopped) {
        return NEVER;
    }
    for (follow_tempo(renderer); clock->next_due <= clock->now; follow_tempo(renderer)) {
        clock->next_due = NEVER;
        ARRAY_EACH (change, renderer->program->changes) {
            if (change->due <= clock->now) {
                fire(renderer, change);
                change->fired++;
                find_due(renderer, change);
            }
            clock->next_due = change->due < clock->next_due ? change->due : clock->next_due;
        }
    }
    return clock->next_due;
}
