#include "marks.h"

#include <math.h>

smuck_mark *marks_add(mark_list *list, smuck_beat beat, bool periodic, smuck_action *action,
                      void *context)
{
    smuck_mark *mark = malloc(sizeof *mark);
    if (!mark || !ARRAY_PUSH(*list, mark)) {
        free(mark);
        return NULL;
    }
    *mark = (smuck_mark){list, beat, periodic, INFINITY, action, context};
    return mark;
}

void smuck_mark_free(smuck_mark *mark)
{
    for (size_t i = 0; mark && i < mark->list->count; i++) {
        if (mark->list->items[i] == mark) {
            ARRAY_ERASE(*mark->list, i, 1);
            break;
        }
    }
    free(mark);
}

void marks_free(mark_list *list)
{
    ARRAY_EACH (mark, *list) {
        free(*mark);
    }
    ARRAY_FREE(*list);
}

/** Rounded once, as a note's edge is, so that the two coincide. */
static double multiple(smuck_beat period, double count)
{
    return count * (double)period.numerator / (double)period.denominator;
}

static bool is_ahead(double place, double distance, bool beyond)
{
    return place > distance || (place == distance && !beyond);
}

void mark_aim(smuck_mark *mark, double distance, heading towards, bool beyond)
{
    double place = smuck_beat_to_double(mark->beat);
    if (mark->periodic) {
        const double count = round(distance / place);
        place = multiple(mark->beat, count);
        place = is_ahead(place, distance, beyond) ? place : multiple(mark->beat, count + 1);
    } else {
        place *= towards;
    }
    mark->next = is_ahead(place, distance, beyond) ? place : INFINITY;
}

smuck_mark *marks_next(const mark_list *list, double end)
{
    smuck_mark *first = NULL;
    ARRAY_EACH (each, *list) {
        smuck_mark *mark = *each;
        if (is_ahead(end, mark->next, mark->periodic) && (!first || mark->next < first->next)) {
            first = mark;
        }
    }
    return first;
}
