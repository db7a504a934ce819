/* A part that is doubled at the octave, as the cellos' is by the basses. */
#include "sounding.h"

#include "place.h"

#include <math.h>

static void double_note(performance *play, smuck_note *note, int octaves)
{
    const double pitch = note->pitch + 12 * octaves;
    if (pitch < 0 || pitch > 127) {
        return;
    }
    if (play->notes_allowed == 0) {
        play->status = fail_for_notes(note->measure, play->error);
        return;
    }
    play->notes_allowed--;
    smuck_note model = *note;
    model.extras = NULL;
    model.pitch = pitch;
    model.octave = (int8_t)(model.octave + octaves);
    model.notation.chord = true;
    performance_check(play, measure_add_keeping_id(note->measure, smuck_note_copy(&model)));
}

/** Each copy comes right after its note, since that is what puts a grace note in a chord. */
static void double_measure(performance *play, smuck_measure *measure, const direction_list *marks)
{
    __typeof__(measure->notes) written = {0};
    if (!performance_check(play, ARRAY_RESERVE(written, 2 * measure->notes.count)
                                     ? SMUCK_OK
                                     : SMUCK_ERROR_MEMORY)) {
        ARRAY_FREE(written);
        return;
    }
    SWAP(written, measure->notes);
    EACH_CHILD (note, written) {
        measure->notes.items[measure->notes.count++] = note;
        const direction *doubling =
            direction_in_force(marks, smuck_note_position(note), note->staff);
        const int octaves = doubling ? (int)lround(doubling->mark.value) : 0;
        if (!play->status && octaves != 0 && note_sounds(note) && !note->notation.unpitched) {
            double_note(play, note, octaves);
        }
    }
    ARRAY_FREE(written);
}

void double_octaves(performance *play)
{
    direction_list marks = {0};
    if (part_has_mark(play->part, MARK_DOUBLING) &&
        performance_check(play, directions_gather(&marks, play->part, KIND_BIT(MARK_DOUBLING)))) {
        EACH_CHILD (measure, play->part->measures) {
            double_measure(play, measure, &marks);
        }
    }
    ARRAY_FREE(marks);
}
