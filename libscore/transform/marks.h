/** Finding and removing marks, and the loose events of a MIDI file. */
#ifndef SMUCK_TRANSFORM_MARKS_H
#define SMUCK_TRANSFORM_MARKS_H

#include <score/nodes.h>

/** Returns how many it removed. */
size_t score_remove_marks(smuck_score *score, mark_test *unwanted);

/** Removes the loose events for which `unwanted` holds. It is given `score` too. */
void score_remove_loose_events(smuck_score *score, bool (*unwanted)(const smuck_score *score,
                                                                    const loose_event *loose));

/** Whether it repeats a tempo, meter, key or lyric of the tree, and so is stale once that moves. */
bool loose_event_echoes_tree(const smuck_score *score, const loose_event *loose);

/** `signs` with the two exchanged. */
uint32_t signs_exchanged(uint32_t signs, note_sign a, note_sign b);

#endif
