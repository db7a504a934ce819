/* A note's velocity, from the dynamics where it starts and from its own signs. */
#include "performance.h"

#include <math.h>

/** The share of its velocity that a ghost note keeps. */
#define GHOST 0.5

static double written_place(const performance *play, const played_note *played, smuck_beat position)
{
    return smuck_beat_to_double(written_position(play, played->measure, position));
}

static double level_of(const performance *play, const played_note *played)
{
    const note_notation *notation = &played->note->notation;
    const double position = written_place(play, played, played->start);
    const stretch *span = stretch_at(&play->dynamics.staves[staff_of(played->note)], position);
    const double level = notation->grace ? level_in(span, position) : attack_level(span, position);
    return level + (notation->signs & SIGN_MARCATO  ? 0.2
                    : notation->signs & SIGN_ACCENT ? 0.1
                    : notation->signs & SIGN_TENUTO ? 0.05
                                                    : 0);
}

void set_loudness(performance *play)
{
    unsigned staves = 0;
    ARRAY_EACH (played, play->notes) {
        staves |= played->note->rest ? 0 : 1U << staff_of(played->note);
    }
    performance_check(play, dynamics_follow(&play->dynamics, play->written, play->form, staves,
                                            play->as_written));
    /* For other instruments, parentheses are an editor's. */
    const bool has_ghosts = part_traits(play->part) & (IS_DRUM | HAS_FRETS);
    ARRAY_EACH (played, play->notes) {
        smuck_note *note = played->note;
        if (note->rest || note->notation.own_velocity) {
            continue;
        }
        const double level =
            level_of(play, played) * (has_ghosts && note->notation.ghost ? GHOST : 1);
        if (level != MEZZO_FORTE) {
            note->velocity = fmin(level * (note->velocity / MEZZO_FORTE), 1);
        }
    }
}

void swell_strokes(performance *play)
{
    const bool is_drums = play->part->settings[SMUCK_PART_PERCUSSION];
    for (size_t i = 0; play->dynamics.is_marked && i < play->notes.count; i++) {
        const played_note *played = &play->notes.items[i];
        smuck_note *note = played->note;
        if (!note || !(note->notation.tremolo || note->notation.signs & SIGN_TRILL) ||
            note->notation.own_velocity ||
            (!is_drums && general_midi_traits(played->program) & CAN_SWELL)) {
            continue;
        }
        const level_curve *curve = &play->dynamics.staves[staff_of(note)];
        const double first =
            written_place(play, played, smuck_beat_add(played->measure->onset, note->onset));
        const double now = written_place(play, played, played->start);
        const double change =
            level_in(stretch_at(curve, now), now) / level_in(stretch_at(curve, first), first);
        note->velocity = fmin(note->velocity * change, 1);
    }
}
