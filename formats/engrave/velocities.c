/*
 * In a tree, a note's velocity scales the dynamic in force. Notation cannot say that, so a note
 * that is scaled is given the velocity that a performance would give it.
 */
#include "part.h"

#include <smuck/perform.h>

static bool is_scaled(const placed_note *placed)
{
    return placed->velocity < 0 && !placed->note->rest && placed->note->velocity != MEZZO_FORTE;
}

/**
 * Makes the id of each note of `copy` its place among the notes of `out`, from 1, or 0 if it is not
 * there. It also keeps `perform` from dropping any.
 */
static void number_notes(const engraved_part *out, smuck_part *copy)
{
    uint32_t next = 0;
    EACH_CHILD (measure, copy->measures) {
        const smuck_measure *original = out->part->measures.items[measure->index];
        for (size_t i = 0; i < original->notes.count; i++) {
            smuck_note *note = measure->notes.items[i];
            const bool is_placed =
                next < out->notes.count && out->notes.items[next].note == original->notes.items[i];
            note->id = is_placed ? ++next : 0;
            /* In a voice of their own, they lend no accent to the note that they stand beside. */
            note->voice ^= note->notation.grace || note->notation.cue ? 0x80 : 0;
            note->notation.tie_start = note->notation.tie_stop = note->notation.cue = false;
            note->notation.grace = GRACE_NONE;
        }
    }
}

static void take_velocities(engraved_part *out, const smuck_score *played)
{
    SCORE_EACH_NOTE (note, played) {
        if (note->id && is_scaled(&out->notes.items[note->id - 1])) {
            out->notes.items[note->id - 1].velocity = note->velocity;
        }
    }
}

void engrave_velocities(engraved_part *out)
{
    bool is_needed = false;
    ARRAY_EACH (placed, out->notes) {
        is_needed |= is_scaled(placed);
    }
    if (!is_needed) {
        return;
    }
    smuck_score *alone = smuck_score_new();
    smuck_status status =
        alone ? smuck_score_add(alone, smuck_part_copy(out->part)) : SMUCK_ERROR_MEMORY;
    if (engraving_check(out->page, status) && alone) {
        number_notes(out, alone->parts.items[0]);
        smuck_score *played =
            smuck_score_perform(alone, SMUCK_PERFORM_AS_WRITTEN, NULL, out->page->error);
        if (played) {
            take_velocities(out, played);
        }
        smuck_score_free(played);
    }
    smuck_score_free(alone);
}
