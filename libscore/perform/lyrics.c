/* Each time through a measure sings its next verse. */
#include "performance.h"

#include <limits.h>

/** The measure's highest verse up to `visit`, or else its lowest. */
static int verse_for(const smuck_measure *measure, int visit)
{
    int reached = INT_MIN;
    int lowest = INT_MAX;
    EACH_CHILD (note, measure->notes) {
        for (size_t i = 0; note->extras && i < note->extras->lyrics.count; i++) {
            const int verse = note->extras->lyrics.items[i].verse;
            reached = verse <= visit && verse > reached ? verse : reached;
            lowest = verse < lowest ? verse : lowest;
        }
    }
    return reached > INT_MIN ? reached : lowest;
}

/** Leaves the note with that verse's syllable alone, which becomes its text unless it has one. */
static smuck_status sing(note_extras *extras, int verse)
{
    lyric sung = {0};
    ARRAY_EACH (syllable, extras->lyrics) {
        if (!sung.text && syllable->verse == verse) {
            sung = *syllable;
            syllable->text = NULL;
        }
        free(syllable->text);
    }
    extras->lyrics.count = 0;
    if (!sung.text) {
        return SMUCK_OK;
    }
    sung.verse = 1;
    extras->lyrics.items[extras->lyrics.count++] = sung;
    return extras->text ? SMUCK_OK : text_assign(&extras->text, sung.text);
}

void sing_lyrics(performance *play)
{
    int *visits = calloc(play->form->guide->measures.count + 1, sizeof *visits);
    if (!visits) {
        performance_check(play, SMUCK_ERROR_MEMORY);
        return;
    }
    EACH_CHILD (measure, play->part->measures) {
        const int verse = verse_for(measure, ++visits[measure->origin]);
        EACH_CHILD (note, measure->notes) {
            if (note->extras) {
                performance_check(play, sing(note->extras, verse));
            }
        }
    }
    free(visits);
}
