/* A bass note, and above it the inversion in close position that is nearest to the last chord. */
#include "chord_part.h"

#include <score/chord_symbol.h>
#include <score/interval.h>
#include <support/array.h>

#include <math.h>

/** The bass lies from C2 to E3, and the lowest note of the chord in the octave from F3. */
enum { LOWEST_BASS = 36, HIGHEST_BASS = 52, LOWEST_UPPER = 53, MIDDLE_C = 60 };

/** `tone` in the octave that starts at the pitch `lowest`. */
static smuck_spelling placed_from(smuck_spelling tone, double lowest)
{
    tone.octave += (int)ceil((lowest - smuck_spelling_pitch(tone)) / 12);
    return tone;
}

static int compare_tones(const void *a, const void *b)
{
    return ORDER_OF(smuck_spelling_pitch(*(const smuck_spelling *)a),
                    smuck_spelling_pitch(*(const smuck_spelling *)b));
}

static smuck_tones close_position(const smuck_tones *chord, double lowest)
{
    smuck_tones placed = {0};
    unsigned taken = 0;
    for (size_t i = 0; i < chord->count; i++) {
        const smuck_spelling tone = placed_from(chord->tones[i], lowest);
        const unsigned pitch_class = 1U << lround(smuck_spelling_pitch(tone)) % 12;
        if (!(taken & pitch_class)) {
            placed.tones[placed.count++] = tone;
        }
        taken |= pitch_class;
    }
    qsort(placed.tones, placed.count, sizeof *placed.tones, compare_tones);
    return placed;
}

/** How far the notes of `from` must move, each to the nearest of `to`. */
static double movement(const smuck_tones *from, const smuck_tones *to)
{
    double sum = 0;
    for (size_t i = 0; i < from->count && to->count > 0; i++) {
        double nearest = INFINITY;
        for (size_t j = 0; j < to->count; j++) {
            nearest = fmin(nearest, fabs(smuck_spelling_pitch(from->tones[i]) -
                                         smuck_spelling_pitch(to->tones[j])));
        }
        sum += nearest;
    }
    return sum;
}

/** Besides movement, it costs to stray from middle C, and to have a semitone at the top. */
static double cost_of(const smuck_tones *chord, const smuck_tones *before)
{
    const double top = smuck_spelling_pitch(chord->tones[chord->count - 1]);
    const bool clashes =
        chord->count > 1 && top - smuck_spelling_pitch(chord->tones[chord->count - 2]) < 2;
    return movement(chord, before) + movement(before, chord) + 8 * clashes +
           fabs(smuck_spelling_pitch(chord->tones[0]) - MIDDLE_C) / 4;
}

voicing voice_chord(const score_mark *symbol, const voicing *before)
{
    enum { FULL_CHORD = 4 };
    smuck_tones chord = chord_symbol_tones(symbol);
    const int bass = (int)lround(symbol->value);
    if (chord.count > FULL_CHORD && bass == symbol->number &&
        spelling_fifths(chord.tones[0]) == bass) {
        chord.tones[0] = chord.tones[--chord.count]; /* The bass has the root. */
    }
    const double near = before->upper.count ? smuck_spelling_pitch(before->bass) - 6 : HIGHEST_BASS;
    voicing best = {
        placed_from(spelling_of_fifths(bass), fmin(fmax(near, LOWEST_BASS), HIGHEST_BASS - 11))};
    double least = INFINITY;
    for (size_t i = 0; i < chord.count; i++) {
        const smuck_tones inversion =
            close_position(&chord, smuck_spelling_pitch(placed_from(chord.tones[i], LOWEST_UPPER)));
        const double cost = cost_of(&inversion, &before->upper);
        if (cost < least) {
            least = cost;
            best.upper = inversion;
        }
    }
    return best;
}
