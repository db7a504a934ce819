#include <score/beat_math.h>
#include <score/nodes.h>

static const tempo_step opening = {{0, 1}, DEFAULT_BPM, 0, 0};

typedef enum { BY_BEAT, BY_SECONDS } search_key;

/** The step in force at `value`. */
static const tempo_step *step_at(const tempo_map *map, search_key key, double value)
{
    const size_t begun =
        ARRAY_SEARCH(step, *map, (key == BY_BEAT ? step->beat : step->seconds) <= value);
    return begun > 0 ? &map->items[begun - 1] : &opening;
}

static double seconds_from(const tempo_step *step, double beat)
{
    return step->seconds + (beat - step->beat) * 60 / step->bpm;
}

void score_retime(smuck_score *score, size_t index)
{
    tempo_step *steps = score->tempi.items;
    for (size_t i = index; i < score->tempi.count; i++) {
        steps[i].beat = smuck_beat_to_double(steps[i].onset);
        steps[i].seconds = seconds_from(i > 0 ? &steps[i - 1] : &opening, steps[i].beat);
    }
    score->revision++;
}

size_t smuck_score_tempo_count(const smuck_score *score)
{
    return score->tempi.count;
}

smuck_tempo smuck_score_tempo(const smuck_score *score, size_t index)
{
    const tempo_step *step = index < score->tempi.count ? &score->tempi.items[index] : &opening;
    return (smuck_tempo){step->onset, step->bpm};
}

smuck_status smuck_score_set_tempo(smuck_score *score, smuck_beat onset, double bpm)
{
    if (!beat_is_span(onset) || !(bpm >= MIN_SCORE_BPM && bpm <= MAX_SCORE_BPM)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    size_t index = ARRAY_SEARCH(old, score->tempi, !beat_less(onset, old->onset));
    const tempo_step step = {onset, bpm};
    if (index > 0 && beat_equal(onset, score->tempi.items[index - 1].onset)) {
        score->tempi.items[--index] = step;
    } else if (!ARRAY_INSERT(score->tempi, index, step)) {
        return SMUCK_ERROR_MEMORY;
    }
    score_retime(score, index);
    return SMUCK_OK;
}

smuck_status smuck_score_erase_tempi(smuck_score *score, size_t index, size_t count)
{
    if (!range_fits(index, count, score->tempi.count)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    ARRAY_ERASE(score->tempi, index, count);
    score_retime(score, index);
    return SMUCK_OK;
}

double smuck_score_bpm_at(const smuck_score *score, double beat)
{
    return step_at(&score->tempi, BY_BEAT, beat)->bpm;
}

double smuck_score_seconds_at(const smuck_score *score, double beat)
{
    return seconds_from(step_at(&score->tempi, BY_BEAT, beat), beat);
}

double smuck_score_beat_at(const smuck_score *score, double seconds)
{
    const tempo_step *step = step_at(&score->tempi, BY_SECONDS, seconds);
    return step->beat + (seconds - step->seconds) * step->bpm / 60;
}

/** The seconds from the start of `score`, which may be null, to `beat`. */
static double seconds_until(const smuck_score *score, smuck_beat beat)
{
    const double beats = smuck_beat_to_double(beat);
    return score ? smuck_score_seconds_at(score, beats) : seconds_from(&opening, beats);
}

double smuck_measure_duration(const smuck_measure *measure)
{
    const smuck_score *score = measure->part ? measure->part->score : NULL;
    return seconds_until(score, smuck_beat_add(measure->onset, measure->length)) -
           seconds_until(score, measure->onset);
}

double smuck_part_duration(const smuck_part *part)
{
    return seconds_until(part->score, smuck_part_length(part));
}

double smuck_score_duration(const smuck_score *score)
{
    return seconds_until(score, smuck_score_length(score));
}
