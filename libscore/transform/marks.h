/** Finding and removing marks. */
#ifndef SMUCK_TRANSFORM_MARKS_H
#define SMUCK_TRANSFORM_MARKS_H

#include <score/nodes.h>

typedef bool mark_test(const score_mark *mark);

bool measure_has_mark(const smuck_measure *measure, mark_kind kind);

/** These return how many marks they removed. */
size_t part_remove_marks(smuck_part *part, mark_test *unwanted);
size_t score_remove_marks(smuck_score *score, mark_test *unwanted);

/** `signs` with the two exchanged. */
uint32_t signs_exchanged(uint32_t signs, note_sign a, note_sign b);

#endif
