/* Swing bends time within each pair of notes: the first half grows, and the second shrinks. */
#include "performance.h"

/** Where the beats of a measure are counted from. A pickup is the end of a full measure. */
static smuck_beat downbeat_of(const smuck_measure *measure)
{
    const smuck_beat lack =
        smuck_beat_subtract(smuck_meter_length(measure->meter), measure->length);
    const bool is_pickup =
        (measure->origin == 0 || measure->opening.implicit) && measure_is_short(measure);
    return is_pickup ? smuck_beat_subtract(measure->onset, lack) : measure->onset;
}

static smuck_beat swung(const performance *play, smuck_beat position)
{
    const direction *swing = direction_in_force(play->swing, position, -1);
    if (!swing || !(swing->mark.value > 0 && swing->mark.value < 1)) {
        return position;
    }
    const smuck_measure *measure = part_measure_holding(play->part, position);
    const smuck_beat pair = smuck_beats(1, swing->mark.number == TYPE_16TH ? 2 : 1);
    const smuck_beat pairs =
        smuck_beat_divide(smuck_beat_subtract(position, downbeat_of(measure)), pair);
    if (pairs.denominator <= 1) {
        return position;
    }
    const smuck_beat into = {pairs.numerator % pairs.denominator, pairs.denominator};
    const smuck_beat half = {1, 2};
    const smuck_beat from_edge = beat_min(into, smuck_beat_subtract((smuck_beat){1, 1}, into));
    const smuck_beat delay = smuck_beat_subtract(smuck_beat_from_double(swing->mark.value), half);
    const smuck_beat shift =
        smuck_beat_multiply(smuck_beat_multiply(delay, smuck_beat_divide(from_edge, half)), pair);
    return beat_max(smuck_beat_add(position, shift), BEAT_ZERO);
}

void swing_notes(performance *play)
{
    for (size_t i = 0; play->swing->count > 0 && i < play->notes.count; i++) {
        played_note *played = &play->notes.items[i];
        /* Triplets already swing. */
        if (!played->note->notation.tuplet_actual) {
            played->start = swung(play, played->start);
            played->end = swung(play, played->end);
        }
    }
}
