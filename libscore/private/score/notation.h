/**
 * What a written score says beyond pitches and times. `perform` turns it into sound.
 *
 * The structs are plain values, zero when nothing is written, so that the tree can copy and move
 * them without knowing what they mean.
 */
#ifndef SMUCK_NOTATION_H
#define SMUCK_NOTATION_H

#include <smuck/beat.h>

typedef struct {
    bool tie_start;
    bool tie_stop;
} note_notation;

/** What stands at a measure's left barline. */
typedef struct {
    bool repeat;
} opening_barline;

/** What stands at a measure's right barline. */
typedef struct {
    bool repeat;
} closing_barline;

typedef enum { MARK_WORDS, MARK_KEY } mark_kind;

/** Something written at a place in a measure, not on a note. */
typedef struct {
    mark_kind kind;
    smuck_beat onset; /**< From the start of its measure. */
    int staff;        /**< From 0, or -1 for all of the part's staves. */
    double value;     /**< For a key, its sharps (negative: flats). */
    char *text;       /**< Owned; may be null. */
} score_mark;

/** Whether a mark holds until the next of its kind on its staff, so a slice must carry it in. */
static inline bool mark_persists(mark_kind kind)
{
    return kind == MARK_KEY;
}

#endif
