/** The places at which a playhead calls its user. Distances are as in cursor.h. */
#ifndef SMUCK_MARKS_H
#define SMUCK_MARKS_H

#include "part_cursor.h"

typedef ARRAY(smuck_mark *) mark_list;

struct smuck_mark {
    mark_list *list;
    smuck_beat beat; /**< Its place, or its period. */
    bool periodic;
    double next; /**< The distance at which it is next due; infinite if it is behind. */
    smuck_action *action;
    void *context;
};

/** It is not due until it is aimed. Null if memory ran out. */
smuck_mark *marks_add(mark_list *list, smuck_beat beat, bool periodic, smuck_action *action,
                      void *context);

void marks_free(mark_list *list);

/** Finds where a mark is next due, from `distance` on, or with `beyond` only after it. */
void mark_aim(smuck_mark *mark, double distance, heading towards, bool beyond);

/** The mark that is due first, within a pass that ends at `end`; null if none is. */
smuck_mark *marks_next(const mark_list *list, double end);

#endif
