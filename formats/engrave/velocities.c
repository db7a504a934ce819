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

/** Numbers the notes of `copy` as they are in `out`, and keeps `perform` from dropping any. */
static smuck_status number_notes(const engraved_part *out, smuck_part *copy)
{
    size_t next = 0;
    EACH_CHILD (measure, copy->measures) {
        const smuck_measure *original = out->part->measures.items[measure->index];
        for (size_t i = 0; i < original->notes.count; i++) {
            smuck_note *note = measure->notes.items[i];
            const bool is_placed =
                next < out->notes.count && out->notes.items[next].note == original->notes.items[i];
            const double number = (double)next;
            next += is_placed;
            /* In a voice of their own, they lend no accent to the note that they stand beside. */
            note->voice ^= note->notation.grace || note->notation.cue ? 0x80 : 0;
            note->notation.tie_start = note->notation.tie_stop = note->notation.cue = false;
            note->notation.grace = GRACE_NONE;
            if (smuck_note_set_numbers(note, &number, is_placed)) {
                return SMUCK_ERROR_MEMORY;
            }
        }
    }
    return SMUCK_OK;
}

static void take_velocities(engraved_part *out, const smuck_part *played)
{
    PART_EACH_NOTE (note, played) {
        size_t count = 0;
        const double *number = smuck_note_numbers(note, &count);
        if (count > 0 && is_scaled(&out->notes.items[(size_t)*number])) {
            out->notes.items[(size_t)*number].velocity = note->velocity;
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
    status = status ? status : number_notes(out, alone->parts.items[0]);
    if (engraving_check(out->page, status)) {
        smuck_score *played =
            smuck_score_perform(alone, SMUCK_PERFORM_AS_WRITTEN, NULL, out->page->error);
        if (played) {
            take_velocities(out, played->parts.items[0]);
        }
        smuck_score_free(played);
    }
    smuck_score_free(alone);
}
