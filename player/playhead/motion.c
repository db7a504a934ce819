#include "motion.h"

#include <support/array.h>
#include <support/clock_time.h>

#include <math.h>

static const double farthest = 1e17;

static double seconds_from(const timeline_step *step, double beat)
{
    return step->seconds + (beat - step->beat) * 60 / step->bpm;
}

bool timeline_copy(timeline *map, const smuck_score *score)
{
    const size_t count = smuck_score_tempo_count(score) + 1;
    timeline_step *steps = calloc(count, sizeof *steps);
    if (!steps) {
        return false;
    }
    steps[0].bpm = smuck_score_bpm_at(score, 0); /* The tempo before the score's first entry. */
    for (size_t i = 1; i < count; i++) {
        const smuck_tempo tempo = smuck_score_tempo(score, i - 1);
        const double beat = smuck_beat_to_double(tempo.onset);
        steps[i] = (timeline_step){beat, seconds_from(&steps[i - 1], beat), tempo.bpm};
    }
    *map = (timeline){steps, count};
    return true;
}

double timeline_seconds(const timeline *map, double beat)
{
    const size_t index = BINARY_SEARCH(step, map->steps + 1, map->count - 1, step->beat <= beat);
    return seconds_from(&map->steps[index], beat);
}

/** `hint` is the step found last time, which makes a moving search take constant time. */
static double timeline_beat(const timeline *map, double seconds, size_t *hint)
{
    const size_t next = *hint + 1;
    if (*hint >= map->count || seconds < map->steps[*hint].seconds ||
        (next < map->count && seconds >= map->steps[next].seconds)) {
        *hint = BINARY_SEARCH(step, map->steps + 1, map->count - 1, step->seconds <= seconds);
    }
    const timeline_step *step = &map->steps[*hint];
    return step->beat + (seconds - step->seconds) * step->bpm / 60;
}

static double seconds_at(const motion *path, double beat)
{
    return path->clock_bpm > 0 ? beat * 60 / path->clock_bpm : timeline_seconds(&path->map, beat);
}

void motion_anchor(motion *path, moment since, double beat)
{
    path->since = since;
    path->beat = beat;
    path->seconds = seconds_at(path, beat);
}

static double samples_since(const motion *path, smuck_sample sample)
{
    return (double)(sample - path->since.sample) - path->since.fraction;
}

static double beat_after(motion *path, double samples)
{
    if (samples <= 0 || path->speed == 0) {
        return path->beat;
    }
    const double seconds = path->seconds + samples * path->speed;
    return path->clock_bpm > 0 ? seconds * path->clock_bpm / 60
                               : timeline_beat(&path->map, seconds, &path->hint);
}

void motion_reanchor(motion *path, smuck_sample now)
{
    const double samples = samples_since(path, now);
    if (samples > 0) {
        path->beat = beat_after(path, samples);
        path->seconds += samples * path->speed;
        path->since = (moment){now, 0};
    }
}

void motion_set_tempo(motion *path, smuck_sample now, double clock_bpm)
{
    if (path->clock_bpm > 0 && clock_bpm > 0) {
        /* The anchor keeps its beat, at the time that the clock would now give it. Moving it to
         * this sample would lose the true time of a loop's end that falls within the sample. */
        path->since.fraction += samples_since(path, now) * (1 - path->clock_bpm / clock_bpm);
    } else {
        motion_reanchor(path, now);
    }
    path->clock_bpm = clock_bpm;
    path->seconds = seconds_at(path, path->beat);
}

double motion_beat(motion *path, smuck_sample sample)
{
    return beat_after(path, samples_since(path, sample));
}

double motion_horizon(motion *path, smuck_sample sample)
{
    return beat_after(path, samples_since(path, sample) + HALF_SAMPLE);
}

moment motion_arrival(const motion *path, double beat, int direction)
{
    if (beat * direction <= path->beat * direction) {
        return path->since;
    }
    const double seconds = isinf(beat) ? INFINITY : seconds_at(path, beat);
    const double samples = fabs((seconds - path->seconds) / path->speed) + path->since.fraction;
    if (!(fabs(samples) < farthest)) {
        return (moment){NEVER, 0};
    }
    const double whole = floor(samples + 1 - HALF_SAMPLE);
    return (moment){path->since.sample + (smuck_sample)whole, samples - whole};
}
