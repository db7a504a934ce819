/* Short notes are beamed by the beat, tuplets as wholes, and grace notes among themselves. */
#include "bar.h"

static int beams_of(const printed_chord *chord)
{
    return chord->is_rest || chord->type <= TYPE_QUARTER ? 0 : chord->type - TYPE_QUARTER;
}

/** Which of the bar's groups `time` is in. Eighths go in pairs, and an odd one joins the last. */
static int64_t group_at(const engraved_bar *out, ticks time)
{
    const bar_pulse *pulse = &out->pulse;
    const ticks offset = time - pulse->downbeat;
    if (pulse->is_compound || pulse->beat >= pulse->divisions) {
        return offset / pulse->beat;
    }
    const int64_t pair = offset / (2 * pulse->beat);
    return pair - (out->meter.count % 2 && pair > 0 && pair == out->meter.count / 2);
}

/** Whether the `count` chords from `first` start with four eighths that fill half a bar of 4/4. */
static bool starts_half_bar(const engraved_bar *out, const printed_chord *first, size_t count)
{
    const bar_pulse *pulse = &out->pulse;
    bool does = count >= 4 && pulse->middle == 2 * pulse->divisions &&
                (first->start - pulse->downbeat) % pulse->middle == 0;
    for (size_t i = 0; does && i < 4; i++) {
        does = beams_of(&first[i]) == 1 && first[i].length * 2 == pulse->divisions &&
               first[i].start == first->start + (ticks)i * first->length;
    }
    return does;
}

static bool joins(const engraved_bar *out, const printed_chord *before, const printed_chord *next,
                  bool in_tuplet)
{
    if (!beams_of(next) || before->start + before->length != next->start) {
        return false;
    }
    const bool is_edge = before->tuplet_stops || next->tuplet_starts;
    if (is_edge && (beams_of(before) == 1 || beams_of(next) == 1)) {
        return false;
    }
    return (in_tuplet && !is_edge) || group_at(out, before->start) == group_at(out, next->start);
}

/** Beams two neighbours, as deeply as both allow. */
static void link_chords(printed_chord *before, printed_chord *next)
{
    for (int i = 0; i < beams_of(before) && i < beams_of(next); i++) {
        before->beams[i] = before->beams[i] ? BEAM_CONTINUE : BEAM_BEGIN;
        next->beams[i] = BEAM_END;
    }
}

/**
 * A beam that reaches no neighbour is a hook, which points to the dotted note that it completes.
 */
static void add_hooks(printed_chord *chord, const printed_chord *before)
{
    const bool points_back =
        chord->beams[0] == BEAM_END || (chord->beams[0] == BEAM_CONTINUE && before && before->dots);
    for (int i = 1; chord->beams[0] && i < beams_of(chord); i++) {
        if (!chord->beams[i]) {
            chord->beams[i] = points_back ? BEAM_BACKWARD_HOOK : BEAM_FORWARD_HOOK;
        }
    }
}

void engrave_beams(engraved_bar *out, const printed_voice *line)
{
    printed_chord *chords = out->chords.items + line->first_chord;
    printed_chord *before = NULL;
    size_t half_bar_end = 0;
    unsigned tuplets = 0;
    for (size_t i = 0; i < line->chord_count; i++) {
        printed_chord *chord = &chords[i];
        if (chord->length == 0) {
            if (i > 0 && chord[-1].length == 0 && chord[-1].start == chord->start) {
                link_chords(chord - 1, chord);
            }
            continue;
        }
        if (before && (i < half_bar_end || joins(out, before, chord, tuplets))) {
            link_chords(before, chord);
        }
        half_bar_end = starts_half_bar(out, chord, line->chord_count - i) ? i + 4 : half_bar_end;
        tuplets = (tuplets | chord->tuplet_starts) & ~(unsigned)chord->tuplet_stops;
        before = chord;
    }
    for (size_t i = 0; i < line->chord_count; i++) {
        add_hooks(&chords[i], i > 0 ? &chords[i - 1] : NULL);
    }
}
