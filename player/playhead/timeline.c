#include "timeline.h"

#include <support/array.h>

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
