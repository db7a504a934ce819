#include "timeline.h"

#include <support/array.h>

/** Step 0 is the tempo before the score's first entry, so entry `i` is step `i + 1`. */
static timeline_step step_of(const smuck_score *score, size_t index)
{
    if (index == 0) {
        return (timeline_step){0, 0, smuck_score_bpm_at(score, 0)};
    }
    const smuck_tempo tempo = smuck_score_tempo(score, index - 1);
    return (timeline_step){smuck_beat_to_double(tempo.onset), 0, tempo.bpm};
}

static double seconds_from(const timeline_step *step, double beat)
{
    return step->seconds + (beat - step->beat) * 60 / step->bpm;
}

bool timeline_matches(const timeline *map, const smuck_score *score)
{
    bool same = map->count == smuck_score_tempo_count(score) + 1;
    for (size_t i = 0; same && i < map->count; i++) {
        const timeline_step step = step_of(score, i);
        same = step.beat == map->steps[i].beat && step.bpm == map->steps[i].bpm;
    }
    return same;
}

bool timeline_copy(timeline *map, const smuck_score *score)
{
    const size_t count = smuck_score_tempo_count(score) + 1;
    timeline_step *steps = calloc(count, sizeof *steps);
    if (!steps) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        steps[i] = step_of(score, i);
        steps[i].seconds = i > 0 ? seconds_from(&steps[i - 1], steps[i].beat) : 0;
    }
    free(map->steps);
    *map = (timeline){steps, count};
    return true;
}

double timeline_seconds(const timeline *map, double beat)
{
    const size_t index = BINARY_SEARCH(step, map->steps + 1, map->count - 1, step->beat <= beat);
    return seconds_from(&map->steps[index], beat);
}

double timeline_beat(const timeline *map, double seconds, size_t *hint)
{
    const size_t next = *hint + 1;
    if (*hint >= map->count || seconds < map->steps[*hint].seconds ||
        (next < map->count && seconds >= map->steps[next].seconds)) {
        *hint = BINARY_SEARCH(step, map->steps + 1, map->count - 1, step->seconds <= seconds);
    }
    const timeline_step *step = &map->steps[*hint];
    return step->beat + (seconds - step->seconds) * step->bpm / 60;
}
