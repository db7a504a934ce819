/** A channel's registered and non-registered parameters (RPN and NRPN), as controllers set them. */
#ifndef SMUCK_MIDI_PARAMETERS_H
#define SMUCK_MIDI_PARAMETERS_H

#include <smuck/event.h>

/** A parameter's number and its value are each 128 x the coarse byte + the fine byte. */
enum {
    RPN_BEND_RANGE,
    RPN_FINE_TUNING,
    RPN_COARSE_TUNING,
    RPN_TUNING_PROGRAM,
    RPN_TUNING_BANK,
    RPN_MODULATION_RANGE,
    RPN_MPE_ZONE,
    RPN_COUNT,
    RPN_NONE = 0x3FFF,
    NRPN_FIRST, /**< Added to the number of a non-registered one. */
};

/** In semitones, once a zone is declared. */
enum { MPE_MEMBER_BEND_RANGE = 48, MPE_MASTER_BEND_RANGE = 2 };

enum { MAX_MIDI_PARAMETERS = 32 };

typedef struct {
    uint16_t number;
    uint16_t value;
} midi_parameter;

/** Zeroed, it has nothing set and nothing selected. */
typedef struct {
    uint8_t selectors[4]; /**< 127 less the values of controllers 98 to 101. */
    bool non_registered;  /**< The kind that was selected last. */
    uint8_t count;
    midi_parameter entries[MAX_MIDI_PARAMETERS]; /**< Those that were set, while there is room. */
} midi_parameters;

typedef void midi_event_sink(void *context, const smuck_event *event);

static inline smuck_event controller_event(int number, int value)
{
    return (smuck_event){SMUCK_EVENT_CONTROLLER, {0, 1}, number, value};
}

/** Whether the event selects a parameter, enters its value or steps it. */
bool midi_event_is_for_parameter(const smuck_event *event);

/** Takes any event. Returns the number of the parameter that it gave a value, or RPN_NONE. */
int midi_parameters_apply(midi_parameters *state, const smuck_event *event);

int midi_parameters_selected(const midi_parameters *state);
bool midi_parameters_has(const midi_parameters *state, int number);

/** Its value, else its default, else -1. */
int midi_parameters_get(const midi_parameters *state, int number);
void midi_parameters_set(midi_parameters *state, int number, int value);

/** Sends the controllers that turn `from` into `to`. What only `from` has set gets its default. */
void midi_parameters_chase(midi_parameters from, const midi_parameters *to, midi_event_sink *send,
                           void *context);

/** These are in semitones. */
double midi_parameters_bend_range(const midi_parameters *state);
double midi_parameters_tuning(const midi_parameters *state);

/** `bend` moved by `semitones`, as far as the bend range allows. */
int midi_parameters_add_bend(const midi_parameters *state, int bend, double semitones);

/** All that moves the pitch of a channel's notes. Zeroed, it moves nothing. */
typedef struct {
    midi_parameters parameters;
    int bend;
    double semitones; /**< The bend and the tuning together. */
} channel_pitch;

/** Takes any event. Returns whether `semitones` has changed. */
bool channel_pitch_apply(channel_pitch *pitch, const smuck_event *event);

#endif
