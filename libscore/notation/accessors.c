/* The notation that the public headers let a program read. */
#include <score/beat_math.h>
#include <score/nodes.h>

int smuck_note_voice(const smuck_note *note)
{
    return note->voice;
}

int smuck_note_staff(const smuck_note *note)
{
    return note->staff;
}

bool smuck_note_starts_tie(const smuck_note *note)
{
    return note->notation.tie_start;
}

bool smuck_note_ends_tie(const smuck_note *note)
{
    return note->notation.tie_stop;
}

size_t smuck_note_lyric_count(const smuck_note *note)
{
    return note->extras ? note->extras->lyrics.count : 0;
}

smuck_lyric smuck_note_lyric(const smuck_note *note, size_t index)
{
    if (index >= smuck_note_lyric_count(note)) {
        return (smuck_lyric){0, ""};
    }
    const lyric *syllable = &note->extras->lyrics.items[index];
    return (smuck_lyric){syllable->verse, syllable->text, syllable->hyphenated};
}

/** The last mark of `kind` for `staff` up to `onset`, or one that is all zeros. */
static score_mark mark_in_force(const smuck_measure *measure, mark_kind kind, int staff,
                                smuck_beat onset)
{
    for (const smuck_measure *at = measure; at;
         at = at->part ? smuck_part_measure(at->part, at->index - 1) : NULL) {
        for (size_t i = at->marks.count; i-- > 0;) {
            const score_mark *mark = &at->marks.items[i];
            if (mark->kind == kind && (mark->staff < 0 || mark->staff == staff) &&
                (at != measure || !beat_less(onset, mark->onset))) {
                return *mark;
            }
        }
    }
    return (score_mark){0};
}

smuck_key smuck_measure_key(const smuck_measure *measure, int staff, smuck_beat onset)
{
    const score_mark key = mark_in_force(measure, MARK_KEY, staff, onset);
    return (smuck_key){(int)key.value, key.text ? key.text : ""};
}

smuck_clef smuck_measure_clef(const smuck_measure *measure, int staff, smuck_beat onset)
{
    const score_mark clef = mark_in_force(measure, MARK_CLEF, staff, onset);
    return (smuck_clef){clef.text ? clef.text : "", clef.number, (int)clef.value};
}
