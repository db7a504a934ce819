/** Finding and removing marks, and the loose events of a MIDI file. */
#ifndef SMUCK_TRANSFORM_MARKS_H
#define SMUCK_TRANSFORM_MARKS_H

#include "perform/directions.h"

/** Whether a mark is of `kind`, or is words that say so among other things. */
bool mark_says(const score_mark *mark, mark_kind kind);

/** A mark that prints one meaning of some words, such as the "pizz." of "pizz. pp". */
score_mark meaning_printed(score_mark meaning);

/** Where such a meaning ends by itself, as "P.M." or words with dashes do; else invalid. */
smuck_beat meaning_end(const smuck_part *part, const direction *meaning);

/** Finds the last mark up to `position` for each thing that marks set, and returns how many. */
size_t settings_at(const direction_list *marks, smuck_beat position,
                   const direction *latest[MAX_SETTINGS]);

/** Words keep what else they say: "rit. e dim." may leave "dim.". Returns how many marks went. */
size_t part_remove_marks(smuck_part *part, mark_test *unwanted);
size_t score_remove_marks(smuck_score *score, mark_test *unwanted);

/** Removes the loose events for which `unwanted` holds. It is given `score` too. */
void score_remove_loose_events(smuck_score *score, bool (*unwanted)(const smuck_score *score,
                                                                    const loose_event *loose));

/** Whether it repeats a tempo, meter, key or lyric of the tree, and so is stale once that moves. */
bool loose_event_echoes_tree(const smuck_score *score, const loose_event *loose);

/** `signs` with the two exchanged. */
uint32_t signs_exchanged(uint32_t signs, note_sign a, note_sign b);

#endif
