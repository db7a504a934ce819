/* A slash stands for time or for a rhythm, and its pitch only places it on the staff. */
#include "sounding.h"

#include "chord_part.h"
#include "place.h"

void silence_slashes(performance *play)
{
    const smuck_measure *first = NULL;
    PART_EACH_NOTE (note, play->part) {
        if (note_is_slash(note)) {
            note->notation.cue = true;
            first = first ? first : note->measure;
        }
    }
    if (first && !play->warned_of_slash && !has_chord_part(play->part->score)) {
        play->warned_of_slash = true;
        smuck_warn(play->warnings, "%s: " NOT_PLAYED "slashes, which leave the notes to the player",
                   place_of_measure(first).text);
    }
}
