/** The piano roll, in text: time runs to the right, and each row of cells holds two pitches. */
#ifndef SMUCK_ROLL_H
#define SMUCK_ROLL_H

#include "snapshot.h"
#include "terminal.h"

#include <support/array.h>

#include <stdio.h>

typedef struct {
    double start;
    double end;
    double pitch;
    size_t part;
} roll_note;

/** A zeroed one is ready. */
typedef struct {
    smuck_score *score; /**< Retained: the one that `notes` came from. */
    ARRAY(roll_note) notes;
    double lowest;
    double highest;
    double columns_per_beat;
} piano_roll;

/** Writes a ruler and then the notes, in `rows` lines that each end with a newline. */
void roll_draw(piano_roll *roll, const snapshot *now, const screen *on, int rows, FILE *out);

void roll_free(piano_roll *roll);

/** A part's colour, among a terminal's 256. */
int part_colour(size_t part);

#endif
