/* A part that is doubled at the octave, as the cellos' is by the basses. */
#include "sounding.h"
#include "strokes.h"

#include <math.h>

void double_octaves(performance *play)
{
    direction_list marks = {0};
    if (part_has_mark(play->part, MARK_DOUBLING)) {
        performance_check(play, directions_gather(&marks, play->part, KIND_BIT(MARK_DOUBLING)));
    }
    for (size_t i = 0, count = play->notes.count; marks.count > 0 && i < count; i++) {
        const played_note played = play->notes.items[i];
        const direction *doubling =
            is_sounding(&played) && !played.note->notation.unpitched
                ? direction_in_force(&marks,
                                     smuck_beat_add(played.measure->onset, played.note->onset),
                                     played.note->staff)
                : NULL;
        const double pitch = doubling ? played.note->pitch + 12 * round(doubling->mark.value) : -1;
        if (pitch >= 0 && pitch <= 127 && pitch != played.note->pitch &&
            allow_strokes(play, i, 1)) {
            strike(play, i, played.note, false, played.start, played.end, pitch);
        }
    }
    ARRAY_FREE(marks);
}
