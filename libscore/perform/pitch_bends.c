#include "pitch_bends.h"

#include <math.h>

enum { DEFAULT_RANGE = 2, FULL_BEND = 8192 };

bool part_has_bends(const smuck_part *part)
{
    bool found = false;
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (event, measure->events) {
            found |= event->kind == SMUCK_EVENT_BEND;
        }
    }
    return found;
}

void bend_to(bend_plan *plan, smuck_beat start, smuck_beat span, double semitones)
{
    performance *play = plan->play;
    const double from = plan->points.count > 0 ? ARRAY_LAST(plan->points).semitones : 0;
    const double distance = fabs(semitones - from);
    const int count = distance == 0 ? 0 : span.numerator == 0 ? 1 : distance <= 2 ? 16 : 64;
    /* The way back is always allowed, or the rest would be out of tune. */
    if (semitones != 0 && !allow_events(play, plan->points.count + (size_t)count)) {
        return;
    }
    for (int i = 0; !play->status && i < count; i++) {
        const bend_point point = {smuck_beat_add(start, beat_share(span, i, count)),
                                  i + 1 < count ? from + (semitones - from) * (i + 1) / count
                                                : semitones};
        performance_check(play, ARRAY_PUSH(plan->points, point) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
}

static void set_range(performance *play, int range)
{
    const int controllers[][2] = {
        {SMUCK_CC_RPN, 0},       {SMUCK_CC_RPN_FINE, 0}, {SMUCK_CC_DATA, range},
        {SMUCK_CC_DATA_FINE, 0}, {SMUCK_CC_RPN, 127},    {SMUCK_CC_RPN_FINE, 127},
    };
    for (size_t i = 0; i < COUNT_OF(controllers); i++) {
        send_event(play, SMUCK_EVENT_CONTROLLER, BEAT_ZERO, controllers[i][0], controllers[i][1]);
    }
}

void bends_finish(bend_plan *plan)
{
    performance *play = plan->play;
    bend_to(plan, smuck_part_length(play->part), BEAT_ZERO, 0);
    int range = DEFAULT_RANGE;
    ARRAY_EACH (point, plan->points) {
        range = fabs(point->semitones) <= range ? range
                : fabs(point->semitones) <= 12  ? 12
                                                : WIDEST_BEND;
    }
    if (range != DEFAULT_RANGE) {
        set_range(play, range);
    }
    ARRAY_EACH (point, plan->points) {
        const long value = lround(fmin(point->semitones / range * FULL_BEND, FULL_BEND - 1));
        send_event(play, SMUCK_EVENT_BEND, point->position, 0, (int)value);
    }
    ARRAY_FREE(plan->points);
}
