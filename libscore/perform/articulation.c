/* How much of its length a note sounds. An unmarked note sounds for all of it. */
#include "performance.h"

/** A slurred note overlaps the next by this many beats. */
#define LEGATO_OVERLAP ((smuck_beat){1, 32})

typedef enum { UNSLURRED, SLURRED_ON, SLUR_END } slur_place;

/** The beats that its signs take off the end of a note. */
static smuck_beat silence_after(const played_note *played, slur_place slur)
{
    const uint32_t signs = played->note->notation.signs;
    const smuck_beat length = played_length(played);
    const smuck_beat sixteenth = {1, 4};
    if (signs & (SIGN_STACCATISSIMO | SIGN_SPICCATO)) {
        return beat_share(length, 3, 4);
    }
    if (signs & SIGN_PORTATO ||
        (signs & SIGN_STACCATO && (signs & SIGN_TENUTO || slur == SLURRED_ON))) {
        return beat_share(length, 1, 4);
    }
    if (signs & SIGN_STACCATO) {
        return beat_share(length, 1, 2);
    }
    if (signs & (SIGN_BREATH | SIGN_CAESURA)) {
        return beat_min(beat_share(length, 1, 4), sixteenth);
    }
    return slur == SLUR_END && !(signs & SIGN_TENUTO) && !played->note->notation.fermata
               ? beat_min(beat_share(length, 1, 16), sixteenth)
               : BEAT_ZERO;
}

/** Whether `next` follows at once, with a note to slur into and without `played`'s own pitch. */
static bool can_overlap(const performance *play, const played_note *played, chord_span next)
{
    enum { LARGEST_CHORD = 32 };
    bool can = next.first < next.end && next.end - next.first <= LARGEST_CHORD;
    for (size_t i = next.first; can && i < next.end; i++) {
        const played_note *other = &play->notes.items[i];
        can = other->note->voice == played->note->voice && !other->note->rest &&
              other->note->pitch != played->note->pitch && beat_equal(other->start, played->end) &&
              beat_less(LEGATO_OVERLAP, other->note->length);
    }
    return can;
}

static void shape_chord(performance *play, chord_span chord, slur_place slur)
{
    const chord_span next = chord_at(play, chord.end);
    for (size_t i = chord.first; i < chord.end; i++) {
        played_note *played = &play->notes.items[i];
        const note_notation *notation = &played->note->notation;
        if ((!slur && !notation->signs) || played->note->rest || played->tied_to != NOT_TIED ||
            notation->tremolo || notation->signs & ORNAMENT_SIGNS) {
            continue;
        }
        const smuck_beat silence = silence_after(played, slur);
        if (silence.numerator > 0) {
            played->end = smuck_beat_subtract(played->end, silence);
        } else if (slur == SLURRED_ON && can_overlap(play, played, next)) {
            played->end = smuck_beat_add(played->end, LEGATO_OVERLAP);
        }
    }
}

/** A slur whose end is lost, to another voice or to a jump, does not outlast the phrase. */
static bool breaks_slurs(const played_note *before, const played_note *played)
{
    return before->note->voice != played->note->voice || played->note->rest ||
           played->measure->origin < before->measure->origin;
}

void articulate(performance *play)
{
    unsigned open = 0;
    bool slurred_in = false;
    for (chord_span chord = chord_at(play, 0); chord.first < chord.end;
         chord = chord_at(play, chord.end)) {
        const played_note *head = &play->notes.items[chord.first];
        if (chord.first > 0 && breaks_slurs(head - 1, head)) {
            open = 0;
            slurred_in = false;
        }
        const note_notation *notation = &head->note->notation;
        open = (open & ~(unsigned)notation->slur_stops) | notation->slur_starts;
        if (!notation->grace) {
            shape_chord(play, chord, open ? SLURRED_ON : slurred_in ? SLUR_END : UNSLURRED);
            slurred_in = open;
        }
    }
}
