/* Pedals become controllers, and pizz., arco and changes of instrument become programs. */
#include "performance.h"

#include <math.h>

enum { PIZZICATO_STRINGS = 45 };

/**
 * A pedal that is changed goes down again this many beats after the new notes, to clear the old.
 */
#define PEDAL_DELAY ((smuck_beat){1, 16})

typedef struct {
    performance *play;
    placed_events events;
} control_plan;

static void send(control_plan *plan, smuck_event_kind kind, smuck_beat position, int number,
                 int value)
{
    const placed_event placed = {{kind, position, number, value}, 0, (ptrdiff_t)plan->events.count};
    performance_check(plan->play, ARRAY_PUSH(plan->events, placed) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/** `marks` are one pedal's, at one place. Files give a lift and a press there in either order. */
static void move_pedal(control_plan *plan, const direction *marks, size_t count, smuck_beat until,
                       int *depth)
{
    const int controller = marks->mark.number;
    int pressed = 0;
    for (size_t i = 0; i < count; i++) {
        pressed =
            marks[i].mark.value > 0 ? (int)lround(fmin(marks[i].mark.value, 1) * 127) : pressed;
    }
    smuck_beat position = marks->position;
    const bool is_retaken =
        *depth > 0 && (count > 1 || pressed == *depth) && controller != SMUCK_CC_SOFT;
    if (*depth > 0 && (is_retaken || !pressed)) {
        send(plan, SMUCK_EVENT_CONTROLLER, position, controller, 0);
    }
    if (is_retaken || controller == SMUCK_CC_SOSTENUTO) {
        const smuck_beat room = beat_share(smuck_beat_subtract(until, position), 1, 2);
        position = smuck_beat_add(position, beat_max(BEAT_ZERO, beat_min(PEDAL_DELAY, room)));
    }
    if (pressed) {
        send(plan, SMUCK_EVENT_CONTROLLER, position, controller, pressed);
    }
    *depth = pressed;
}

static void work_pedal(control_plan *plan, const direction_list *all, int controller)
{
    direction_list marks = {0};
    ARRAY_EACH (mark, *all) {
        if (mark->mark.kind == MARK_PEDAL && mark->mark.number == controller &&
            !ARRAY_PUSH(marks, *mark)) {
            performance_check(plan->play, SMUCK_ERROR_MEMORY);
        }
    }
    const smuck_beat last = smuck_part_length(plan->play->part);
    int depth = 0;
    for (size_t first = 0, end = 0; first < marks.count; first = end) {
        while (end < marks.count &&
               beat_equal(marks.items[end].position, marks.items[first].position)) {
            end++;
        }
        move_pedal(plan, &marks.items[first], end - first,
                   end < marks.count ? marks.items[end].position : last, &depth);
    }
    if (depth > 0) {
        send(plan, SMUCK_EVENT_CONTROLLER, last, controller, 0);
    }
    ARRAY_FREE(marks);
}

static void change_programs(control_plan *plan, const direction_list *marks)
{
    int instrument = plan->play->part->settings[SMUCK_PART_PROGRAM];
    int sounding = instrument;
    bool plucked = false;
    ARRAY_EACH (entry, *marks) {
        if (entry->mark.kind == MARK_INSTRUMENT && entry->mark.number >= 0 &&
            entry->mark.number <= 127) {
            instrument = entry->mark.number;
        } else if (entry->mark.kind == MARK_PIZZICATO) {
            plucked = entry->mark.value > 0;
        }
        const int program = plucked ? PIZZICATO_STRINGS : instrument;
        if (program != sounding) {
            send(plan, SMUCK_EVENT_PROGRAM, entry->position, 0, program);
            sounding = program;
        }
    }
}

void send_controls(performance *play)
{
    static const int pedals[] = {SMUCK_CC_SUSTAIN, SMUCK_CC_SOSTENUTO, SMUCK_CC_SOFT};
    const unsigned kinds =
        KIND_BIT(MARK_PEDAL) | KIND_BIT(MARK_PIZZICATO) | KIND_BIT(MARK_INSTRUMENT);
    direction_list marks = {0};
    control_plan plan = {play};
    if (performance_check(play, directions_gather(&marks, play->part, kinds))) {
        for (size_t i = 0; i < COUNT_OF(pedals); i++) {
            work_pedal(&plan, &marks, pedals[i]);
        }
        if (!play->part->settings[SMUCK_PART_PERCUSSION]) {
            change_programs(&plan, &marks);
        }
    }
    performance_check(play, part_put_events(play->part, &plan.events));
    ARRAY_FREE(plan.events);
    ARRAY_FREE(marks);
}
