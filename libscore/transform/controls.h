/** What a part's events leave in force, for transforms that change the order of its music. */
#ifndef SMUCK_TRANSFORM_CONTROLS_H
#define SMUCK_TRANSFORM_CONTROLS_H

#include <score/nodes.h>

/** Each controller is the control of its own number. These follow them. */
enum { CONTROL_PROGRAM = 128, CONTROL_BEND, CONTROL_PRESSURE, CONTROL_COUNT, NO_CONTROL = -1 };

typedef struct {
    int16_t values[CONTROL_COUNT];
} control_state;

/** The control that an event sets until the next one does; NO_CONTROL for SysEx and the like. */
int control_of(const smuck_event *event);

bool control_is_pedal(int control);
smuck_event control_event(int control, int value);

/** As they are before the part's first event. */
control_state controls_at_start(const smuck_part *part);

/** Takes in the events of `measure`. */
void controls_follow(control_state *state, const smuck_measure *measure);

/** Adds events to the start of `measure`, before its own, that turn `now` into `wanted`. */
smuck_status controls_restate(smuck_measure *measure, const control_state *now,
                              const control_state *wanted);

#endif
