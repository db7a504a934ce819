#include "engraving.h"

#include <score/interval.h>

#include <math.h>

enum { WIDEST_SIGNATURE = 6, FEWEST_SAVED = 4 };

/** Counts the notes of each pitch class. False if the part has a key or a spelling. */
static bool count_classes(const smuck_part *part, size_t counts[12])
{
    PART_EACH_NOTE (note, part) {
        if (note->spelled) {
            return false;
        }
        counts[lround(note->pitch) % 12] += !note->rest;
    }
    return !part_has_mark(part, MARK_KEY);
}

/** The five classes outside a key follow its seven on the line of fifths. */
static size_t notes_outside(const size_t counts[12], int fifths)
{
    size_t outside = 0;
    for (int place = fifths + 6; place < fifths + 11; place++) {
        outside += counts[wrap(place * 7, 12)];
    }
    return outside;
}

int engraving_guess_key(const smuck_score *score)
{
    size_t counts[12] = {0};
    EACH_CHILD (part, score->parts) {
        if (!part->settings[SMUCK_PART_PERCUSSION] && !count_classes(part, counts)) {
            return 0;
        }
    }
    int best = 0;
    for (int size = 1; size <= WIDEST_SIGNATURE; size++) {
        best = notes_outside(counts, size) < notes_outside(counts, best) ? size : best;
        best = notes_outside(counts, -size) < notes_outside(counts, best) ? -size : best;
    }
    /* Music in no key is a little better off in some key by chance. */
    return notes_outside(counts, best) * 3 / 2 + FEWEST_SAVED <= notes_outside(counts, 0) ? best
                                                                                          : 0;
}
