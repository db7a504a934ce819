/** The state that a run of events leaves: program, controllers, bend and pressure. */
#ifndef SMUCK_CONTROLS_H
#define SMUCK_CONTROLS_H

#include <smuck/event.h>

enum { STATEFUL_CONTROLLERS = 120, MOST_DATA_ENTRIES = 16 };

/** A registered or non-registered parameter, as set through controllers 6 and 38. */
typedef struct {
    bool registered;
    uint8_t number[2]; /**< Coarse, then fine. */
    uint8_t value[2];
} data_entry;

typedef struct {
    uint8_t controllers[STATEFUL_CONTROLLERS];
    uint8_t program;
    uint8_t pressure;
    int16_t bend;
    bool registered; /**< Which kind of parameter was last selected. */
    uint8_t entry_count;
    data_entry entries[MOST_DATA_ENTRIES];
} controls;

typedef void control_sink(void *context, const smuck_event *event);

/** As a General MIDI synthesizer is when switched on. */
controls controls_initial(void);

static inline smuck_event controller_event(int number, int value)
{
    return (smuck_event){SMUCK_EVENT_CONTROLLER, {0, 1}, number, value};
}

void controls_apply(controls *state, const smuck_event *event);

/** Sends the events that turn `*state` into `target`, which it then is. */
void controls_chase(controls *state, const controls *target, control_sink *send, void *context);

/** Sends the events that lift the pedals that are down. */
void controls_lift_pedals(controls *state, control_sink *send, void *context);

#endif
