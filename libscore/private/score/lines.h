/**
 * Which stop belongs to which start, for slurs, hairpins and other lines.
 *
 * A file's numbers may differ only within a voice or a staff, yet a line may cross to another.
 * MusicXML is read and written with the ends paired here, and slurs are played so too.
 */
#ifndef SMUCK_LINES_H
#define SMUCK_LINES_H

#include <score/nodes.h>

/** How many lines of one kind can be told apart at once. */
enum { MAX_OPEN_LINES = 16 };

typedef struct line_end {
    int kind;      /**< Only ends of one kind are paired. Those of marks are negative. */
    int number;    /**< The tree's, from 0. */
    uint8_t owner; /**< The tree's voice; for a mark, its staff. */
    bool starts;
    double time;
    size_t rank;  /**< Among those at that time. */
    size_t order; /**< Among those of that rank. */

    /** Where it is printed. Lines that meet in a bar share a number only in turn in one voice. */
    size_t bar;
    int voice;
    size_t place; /**< It rises along the voice. */

    /** Where its new number goes: one of these is set. Both count from 1, which is bit 0. */
    uint16_t *new_bits;
    int *new_number;

    /* Kept by the functions here. The first end of a line holds what is known of the line. */
    struct line_end *first;
    struct line_end *last;
    struct line_end *second_start;
    struct line_end *opened_before;
    bool is_open;
    bool stays; /**< Its owner's next end of this number is a stop. */
} line_end;

typedef ARRAY(line_end) line_ends;

/** An end of a hairpin, of dashes or of an octave line, for marks that are taken in order. */
line_end line_end_of_mark(mark_kind kind, int staff, double value, int *number, size_t order);

/** Puts the ends in order of kind and time, and pairs them. */
void line_ends_pair(line_ends *ends);

/** Then gives each line its number: its own if that is free, or if none is. */
void line_ends_number(line_ends *ends);

/** Does both for a part's hairpins and dashes, which `perform` pairs by number alone. */
smuck_status part_number_lines(smuck_part *part);

#endif
