#include <session/barlines.h>

#include <smuck/playhead.h>
#include <support/printable.h>

#include <math.h>
#include <stdio.h>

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

counted_beats counted_beats_at(const smuck_score *score, double beat)
{
    size_t index = 0;
    const smuck_measure *measure = measure_at(score, beat, &index);
    smuck_meter meter = measure ? smuck_measure_meter(measure) : (smuck_meter){0};
    const bool metered = meter.count > 0;
    meter = metered ? meter : (smuck_meter){4, 4};
    const int group = meter.unit >= 8 && meter.count > 3 && meter.count % 3 == 0 ? 3 : 1;
    counted_beats counted = {measure ? smuck_measure_onset(measure) : smuck_beats(0, 1),
                             smuck_beats((int64_t)4 * group, meter.unit), meter.count / group};
    const bool is_pickup =
        metered && index == 0 && smuck_part_measure_count(smuck_measure_part(measure)) > 1 &&
        smuck_beat_compare(smuck_measure_length(measure), smuck_meter_length(meter)) < 0;
    if (is_pickup) {
        counted.origin = smuck_beat_subtract(measure_end(measure), smuck_meter_length(meter));
    }
    return counted;
}

double counted_beats_before(const counted_beats *counted, double beat)
{
    return (beat - smuck_beat_to_double(counted->origin)) / smuck_beat_to_double(counted->step);
}
