/** One bar of a part, as it is printed. */
#ifndef SMUCK_ENGRAVED_BAR_H
#define SMUCK_ENGRAVED_BAR_H

#include "part.h"
#include "rhythm.h"

enum { MAX_BEAMS = TYPE_1024TH - TYPE_QUARTER };

typedef enum { STEM_FREE, STEM_UP, STEM_DOWN } stem_direction;

typedef enum {
    BEAM_NONE,
    BEAM_BEGIN,
    BEAM_CONTINUE,
    BEAM_END,
    BEAM_FORWARD_HOOK,
    BEAM_BACKWARD_HOOK,
} beam_piece;

/** A note of the tree, or one of the tied pieces that it is cut into. */
typedef struct {
    placed_note *source;
    ticks start;
    bool is_first;
    bool is_last;
    bool has_accidental;
    smuck_spelling printed;
    /** The printed alterations of an ornament's neighbours, if the note gives their distance. */
    int alteration_above;
    int alteration_below;
} printed_head;

/** What stands on one stem, or a rest. */
typedef struct {
    ticks start;
    ticks length; /**< 0 for a grace note. */
    size_t first_head;
    size_t head_count; /**< 0 for a rest that fills a gap. */
    uint8_t type;
    uint8_t dots;
    uint16_t tuplet_actual;
    uint16_t tuplet_normal;
    uint8_t tuplet_starts;
    uint8_t tuplet_stops;
    bool is_rest;
    bool fills_bar;
    bool is_hidden;
    uint8_t beams[MAX_BEAMS]; /**< Each a beam_piece. */
} printed_chord;

/** The chords of one voice, in order. There may be gaps, and in a sliver of a bar no chords. */
typedef struct {
    part_voice *voice;
    int number;    /**< The voice's own, unless it has changed places with another. */
    uint8_t staff; /**< Where it starts in this bar. */
    stem_direction stem;
    size_t first_chord;
    size_t chord_count;
} printed_voice;

/** Neighbours among a part's marks. */
typedef struct {
    const placed_mark *items;
    size_t count;
} mark_run;

/** Starts zeroed but for `part`, and is used for each of its bars in turn. */
typedef struct {
    engraved_part *part;
    const common_bar *common;
    smuck_meter meter;
    bar_pulse pulse;
    ARRAY(printed_voice) voices; /**< At least one. */
    ARRAY(printed_chord) chords;
    ARRAY(printed_head) heads;
    mark_run marks;
    bool has_words; /**< Whether any of them is words. */

    staff_reading staves[LIMIT_STAVES]; /**< As they are at the end of the bar. */
    ARRAY(printed_chord) stretches;     /**< Of one voice: chords that have no values yet. */
    ARRAY(printed_head) sounding;       /**< Their heads. */
    ARRAY(ticks) cuts;
    tuplet_list tuplets;
    ARRAY(printed_head *) by_time;
} engraved_bar;

/**
 * Engraves the bar `index`, which is the first or follows the last. False if the page has failed.
 */
bool engrave_bar(engraved_bar *out, size_t index);
void engraved_bar_free(engraved_bar *out);

/** The steps of engrave_bar(), each in the file of its name. */
void engrave_chords(engraved_bar *out, printed_voice *line, bool is_alone);
void engrave_beams(engraved_bar *out, const printed_voice *line);
void engrave_accidentals(engraved_bar *out);

#endif
