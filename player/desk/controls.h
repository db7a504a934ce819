/** The state that a run of events leaves: program, controllers, bend, pressure and tuning. */
#ifndef SMUCK_CONTROLS_H
#define SMUCK_CONTROLS_H

#include <support/midi_system.h>

enum { STATEFUL_CONTROLLERS = 120 };

/** The reverb send until it is set. Its default depends on the instrument, so the desk gives it. */
enum { DEFAULT_REVERB = 128 };

typedef struct {
    uint8_t controllers[STATEFUL_CONTROLLERS];
    uint8_t program;
    uint8_t pressure;
    int16_t bend;
    bool drums;
    midi_parameters parameters;
    midi_system system;
} controls;

/** As a General MIDI synthesizer is when switched on, for a melodic part with no channel. */
controls controls_initial(void);

void controls_apply(controls *state, const smuck_event *event);

/** Sends the events that turn `*state` into `target`, which it then is. */
void controls_chase(controls *state, const controls *target, midi_event_sink *send, void *context);

/** Sends the events that lift the pedals that are down. */
void controls_lift_pedals(controls *state, midi_event_sink *send, void *context);

#endif
