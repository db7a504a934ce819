/** What the conductor tells an instrument, stamped with its sample. */
#ifndef SMUCK_MESSAGE_H
#define SMUCK_MESSAGE_H

#include "payload.h"

#include <smuck/engine.h>

/** How much of an instrument goes to each of the mixer's buses. */
typedef enum { BUS_LEFT, BUS_RIGHT, BUS_REVERB, BUS_COUNT } bus;

typedef enum {
    MESSAGE_ON,
    MESSAGE_OFF,
    MESSAGE_CONTROL,
    MESSAGE_SET,
    MESSAGE_CHANGE,
    MESSAGE_TRANSPORT,
    MESSAGE_MIX,     /**< Gain and pan, for an instrument that applies them itself. */
    MESSAGE_LEVELS,  /**< The same for the mixer to apply. */
    MESSAGE_FADE_IN, /**< From silence to the present levels. */
    MESSAGE_RETIRE,  /**< An instrument's last message. */
} message_kind;

typedef struct message message;
struct message {
    message_kind kind;
    int voice;
    smuck_sample sample;
    smuck_instrument *instrument;
    payload *payload; /**< A reference, let go once the message has been played. */
    message *next;    /**< The mixer's. */
    union {
        smuck_played_note note;
        smuck_event event;
        smuck_change *change;
        float levels[BUS_COUNT];
        int fade_frames; /**< To retire with 0 is to ring out. */
        struct {
            int parameter;
            double value;
        } set;
        struct {
            double gain;
            double pan;
        } mix;
        struct {
            bool playing;
            bool audible;
        } transport;
    };
};

/** Calls the instrument's function for the message, if it has one. */
void message_play(const message *played);

/** Frees what a message holds. For the conductor, once the message has been played. */
void message_release(const message *played);

#endif
