/* The places at which a playhead calls its user. */
#include "playhead.h"

#include <math.h>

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

smuck_mark *marks_next(const smuck_playhead *head, double end)
{
    smuck_mark *first = NULL;
    LIST_EACH (node, head->marks) {
        smuck_mark *mark = (smuck_mark *)node;
        if (is_ahead(end, mark->next, mark->periodic) && (!first || mark->next < first->next)) {
            first = mark;
        }
    }
    return first;
}

void smuck_mark_free(smuck_mark *mark)
{
    if (mark) {
        list_remove(&mark->owned);
        free(mark);
    }
}

static void free_owned(list_node *mark)
{
    free(mark);
}

static smuck_mark *add_mark(smuck_playhead *head, smuck_beat beat, bool periodic,
                            smuck_action *action, void *context)
{
    smuck_mark *mark = malloc(sizeof *mark);
    if (mark) {
        *mark = (smuck_mark){{0}, beat, periodic, INFINITY, action, context};
        list_append(&head->marks, &mark->owned, free_owned);
        const double distance = smuck_playhead_position(head) * head->heading;
        const bool passed = head->landed && (distance < head->frontier ||
                                             head->last_mark == smuck_engine_now(head->engine));
        mark_aim(mark, passed ? head->frontier : distance, head->heading, passed);
        playhead_wake(head);
    }
    return mark;
}

smuck_mark *smuck_playhead_at(smuck_playhead *head, smuck_beat beat, smuck_action *action,
                              void *context)
{
    return add_mark(head, beat, false, action, context);
}

smuck_mark *smuck_playhead_every(smuck_playhead *head, smuck_beat period, smuck_action *action,
                                 void *context)
{
    return smuck_beat_to_double(period) > 0 ? add_mark(head, period, true, action, context) : NULL;
}
