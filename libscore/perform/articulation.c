/* How much of its length a note sounds. An unmarked note sounds for all of it. */
#include "performance.h"

/**
 * The beats that its signs take off the end of a note that was `struck` earlier if it is tied. A
 * dot is for the printed note alone: one tied to a short note with a dot is held until that comes.
 */
static smuck_beat silence_after(const played_note *played, smuck_beat struck)
{
    const slur_place slur = played->slur;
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
    const smuck_beat whole = smuck_beat_subtract(played->end, struck);
    if (signs & (SIGN_BREATH | SIGN_CAESURA)) {
        return beat_min(beat_share(whole, 1, 4), sixteenth);
    }
    return slur == SLUR_END && !(signs & SIGN_TENUTO) && !played->note->notation.fermata
               ? beat_min(beat_share(whole, 1, 16), sixteenth)
               : BEAT_ZERO;
}

/** Whether the next chord follows at once, with a note to slur into and not `played`'s pitch. */
static bool can_overlap(const performance *play, const played_note *played)
{
    enum { MOST_NOTES = 64 };
    const played_note *end = play->notes.items + play->notes.count;
    int chords = 0;
    for (const played_note *other = played + 1; other < end; other++) {
        chords += !other->in_chord;
        if (chords > 1) {
            break;
        }
        if (other - played > MOST_NOTES ||
            (chords == 1 &&
             (other->note->voice != played->note->voice || other->note->rest ||
              other->note->pitch == played->note->pitch || !beat_equal(other->start, played->end) ||
              !beat_less(LEGATO_OVERLAP, other->note->length)))) {
            return false;
        }
    }
    return chords > 0;
}

static void shape_note(const performance *play, played_note *played, smuck_beat struck)
{
    const note_notation *notation = &played->note->notation;
    if ((!played->slur && !notation->signs) || played->note->rest || notation->grace ||
        notation->tremolo || notation->signs & ORNAMENT_SIGNS) {
        return;
    }
    const smuck_beat silence = silence_after(played, struck);
    if (silence.numerator > 0) {
        played->end = smuck_beat_subtract(played->end, silence);
    } else if (played->slur == SLURRED_ON && can_overlap(play, played)) {
        played->end = smuck_beat_add(played->end, LEGATO_OVERLAP);
    }
}

void articulate(performance *play)
{
    ARRAY_EACH (played, play->notes) {
        if (!played->tied_in) {
            shape_note(play, last_tied(play, played), played->start);
        }
    }
}

/** A slur whose end is lost, to another voice or to a jump, does not outlast the phrase. */
static bool breaks_slurs(const played_note *before, const played_note *played)
{
    return before->note->voice != played->note->voice || played->note->rest ||
           played->measure->origin < before->measure->origin;
}

void find_slurs(performance *play)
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
            for (size_t i = chord.first; i < chord.end; i++) {
                play->notes.items[i].slur = open ? SLURRED_ON : slurred_in ? SLUR_END : UNSLURRED;
            }
            slurred_in = open;
        }
    }
}
