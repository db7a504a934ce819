/**
 * From a tree to what staff notation can print.
 *
 * A tree's notes may overlap, cross barlines and have any length, and its parts need not share
 * barlines. Engraving finds common bars, deals the notes out to staves and voices, and cuts them
 * into tied note values, without moving any in time. What a score already has of this is kept.
 *
 * It works a part and then a bar at a time. Failure is sticky.
 */
#ifndef SMUCK_ENGRAVING_H
#define SMUCK_ENGRAVING_H

#include <score/nodes.h>
#include <score/sink.h>

/** Time from the start of the score, in the engraving's divisions of a beat. */
typedef int64_t ticks;

/** A measure of all the parts. */
typedef struct {
    smuck_beat onset;
    ticks start;
    ticks end;
    smuck_meter meter;
    const char *label; /**< Null if the tree gives none. */
    opening_barline opening;
    closing_barline closing;
    bool is_full; /**< In some part, a note or a rest ends at its closing barline. */
} common_bar;

typedef struct {
    const smuck_score *score;
    score_sink *sink; /**< Is told what is lost. */
    smuck_error *error;

    ARRAY(common_bar) bars; /**< At least one. */
    int64_t divisions;
    bool is_rounded; /**< The divisions are too coarse for some of the times. */
    bool has_types;  /**< The score came with note types, so it has been engraved before. */
    int opening_key; /**< In sharps, for a score that states none. */
    size_t head_total;
} engraving;

/** Finds the bars. `error` must be zeroed, and the bars freed whatever the result. */
smuck_status engraving_start(engraving *page, const smuck_score *score, score_sink *sink,
                             smuck_error *error);

/** Fails with the standard words for `status`, unless it is SMUCK_OK. True if all is well. */
bool engraving_check(engraving *page, smuck_status status);

/** Takes the result of growing an array. True if all is well. */
static inline bool engraving_grew(engraving *page, bool grew)
{
    return (grew && !page->error->status) || (engraving_check(page, SMUCK_ERROR_MEMORY) && grew);
}

ticks engraving_ticks(const engraving *page, smuck_beat beat);

/** The index of the bar in which `time` falls; the last, for a time past the end. */
size_t engraving_bar_at(const engraving *page, ticks time);

/** The same for something of no length in `measure`, which stays before its closing barline. */
size_t engraving_bar_in(const engraving *page, const smuck_measure *measure, ticks time);

/** The length of a full bar in this meter; 0 for no meter. */
ticks engraving_meter_ticks(const engraving *page, smuck_meter meter);

/** In bars.c. Gives the bars their onsets in beats, and returns where the last one ends. */
smuck_beat engraving_draw_bars(engraving *page);

/** In keys.c. The key signature that saves most accidentals, if the score spells nothing. */
int engraving_guess_key(const smuck_score *score);

#endif
