/** The marks of a part as one list in time, with lines joined to their ends. */
#ifndef SMUCK_DIRECTIONS_H
#define SMUCK_DIRECTIONS_H

#include <score/nodes.h>

/** Further things that marks set are not restated. A real part has a few dozen at most. */
enum { MAX_SETTINGS = 128 };

typedef struct {
    score_mark mark;   /**< What it means: see mark_meanings(). Its text is borrowed. */
    const char *words; /**< As printed, on the first of the things that words say; else null. */
    bool in_words;
    size_t measure;
    smuck_beat position; /**< From the start of the part. */
    smuck_beat end;      /**< Of its hairpin or its dashes; invalid if it has none. */
} direction;

typedef ARRAY(direction) direction_list;

/**
 * Fills an empty list with the marks that are, or that mean, one of `kinds`, a set of KIND_BITs.
 * Free it even on failure.
 */
smuck_status directions_gather(direction_list *list, const smuck_part *part, unsigned kinds);

/** The instrument_trait bits of the instrument that a part starts with. */
unsigned part_traits(const smuck_part *part);

/** The latest direction at or before `position` that is for `staff`, or null. -1 is any staff. */
const direction *direction_in_force(const direction_list *list, smuck_beat position, int staff);

/** The place as far into the measure `count` after `index` as `position` is into its own. */
smuck_beat measures_later(const smuck_part *part, size_t index, smuck_beat position, size_t count);

/** The same, from the measure that holds `position`. */
static inline smuck_beat later_by(const smuck_part *part, smuck_beat position, size_t count)
{
    return measures_later(part, smuck_part_measure_at(part, position), position, count);
}

#endif
