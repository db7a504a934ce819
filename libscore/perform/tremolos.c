/* Tremolos on one note or chord, and between two. */
#include "strokes.h"

#include <math.h>

/** The beats of one stroke: the note's own beams count with the tremolo's. */
static smuck_beat tremolo_stroke(const performance *play, const played_note *played, bool paired)
{
    const note_notation *notation = &played->note->notation;
    if (notation->tremolo == TREMOLO_UNMEASURED || notation->tremolo_beams == 0) {
        return quick_length(play, played->start);
    }
    const int beams = notation->tremolo_beams +
                      (notation->type > TYPE_QUARTER ? notation->type - TYPE_QUARTER : 0);
    const smuck_beat stroke = {1, INT64_C(1) << (beams < 8 ? beams : 8)};
    /* Each of a pair is printed at twice its length, which files give as a tuplet. */
    return notation->tuplet_actual && notation->tuplet_normal
               ? beat_share(stroke, (paired ? 2 : 1) * (int64_t)notation->tuplet_normal,
                            notation->tuplet_actual)
               : stroke;
}

/** Returns the end of what it has played: `chord`, and for a tremolo between two the next too. */
static size_t play_tremolo(performance *play, chord_span chord)
{
    const played_note head = play->notes.items[chord.first];
    const played_note *next = chord.end < play->notes.count ? &play->notes.items[chord.end] : NULL;
    const bool paired = head.note->notation.tremolo == TREMOLO_START && next && next->note &&
                        next->note->notation.tremolo == TREMOLO_STOP &&
                        next->note->voice == head.note->voice;
    const size_t end = paired ? chord_at(play, chord.end).end : chord.end;
    const smuck_beat pair_end = paired ? next->end : BEAT_INVALID;
    const smuck_beat stroke = tremolo_stroke(play, &head, paired);
    for (size_t i = chord.first; i < end; i++) {
        const played_note played = play->notes.items[i];
        const smuck_beat start = paired ? head.start : played.start;
        const smuck_beat stop = paired ? pair_end : played.end;
        if (is_sounding(&played)) {
            const double count = fmax(round(strokes_in(start, stop, stroke)), 2);
            strike_evenly(play, i,
                          (stroke_run){start, stop, count, i >= chord.end, paired ? 2 : 1,
                                       played.note->pitch});
        }
    }
    return end;
}

void play_tremolos(performance *play)
{
    const size_t written_count = play->notes.count;
    for (size_t i = 0; !play->status && i < written_count;) {
        const played_note *played = &play->notes.items[i];
        i = is_sounding(played) && played->note->notation.tremolo
                ? play_tremolo(play, chord_at(play, i))
                : i + 1;
    }
}
