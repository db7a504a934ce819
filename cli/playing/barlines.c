#include "barlines.h"

#include "report.h"

#include <smuck/playhead.h>

#include <math.h>

const smuck_measure *measure_at(const smuck_score *score, double beat, size_t *index)
{
    const smuck_part *part = smuck_score_barred_part(score);
    size_t low = 0;
    for (size_t high = part ? smuck_part_measure_count(part) : 0; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        const double onset =
            smuck_beat_to_double(smuck_measure_onset(smuck_part_measure(part, middle)));
        *(onset <= beat ? &low : &high) = middle;
    }
    if (index) {
        *index = low;
    }
    return part ? smuck_part_measure(part, low) : NULL;
}

smuck_beat measure_end(const smuck_measure *measure)
{
    return smuck_beat_add(smuck_measure_onset(measure), smuck_measure_length(measure));
}

smuck_beat barline_beyond(const smuck_score *score, double beat, bool backwards)
{
    const smuck_measure *measure = measure_at(score, backwards ? nextafter(beat, -1) : beat, NULL);
    if (!measure) {
        return smuck_beats(0, 1);
    }
    if (backwards) {
        return smuck_measure_onset(measure);
    }
    const smuck_beat end = measure_end(measure);
    return smuck_beat_to_double(end) > beat ? end : smuck_score_length(score);
}

measure_name measure_name_at(const smuck_score *score, double beat)
{
    size_t index = 0;
    const smuck_measure *measure = measure_at(score, beat, &index);
    measure_name name;
    if (measure && *smuck_measure_label(measure)) {
        printable(smuck_measure_label(measure), name.text, sizeof name.text);
    } else {
        snprintf(name.text, sizeof name.text, "%zu", index + 1);
    }
    return name;
}
