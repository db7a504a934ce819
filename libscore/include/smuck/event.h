/** What a measure holds besides notes. Values are in MIDI's units. */
#ifndef SMUCK_EVENT_H
#define SMUCK_EVENT_H

#include <smuck/beat.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    SMUCK_EVENT_CONTROLLER,   /**< Controller `number` takes `value`; both 0 to 127. */
    SMUCK_EVENT_PROGRAM,      /**< `value` is a General MIDI program, 0 to 127. */
    SMUCK_EVENT_BEND,         /**< `value` is -8192 to 8191. */
    SMUCK_EVENT_PRESSURE,     /**< `value` is 0 to 127, for the whole part. */
    SMUCK_EVENT_KEY_PRESSURE, /**< `value` is 0 to 127, for the key `number`. */
    SMUCK_EVENT_SYSEX,        /**< `bytes` is a whole message, from F0 to F7. */
    SMUCK_EVENT_META,         /**< A MIDI file's meta event of type `number`. Never played. */
} smuck_event_kind;

/** The controllers that smuck itself reads or writes. */
typedef enum {
    SMUCK_CC_BANK = 0,
    SMUCK_CC_MODULATION = 1,
    SMUCK_CC_DATA = 6,
    SMUCK_CC_VOLUME = 7,
    SMUCK_CC_BALANCE = 8,
    SMUCK_CC_PAN = 10,
    SMUCK_CC_EXPRESSION = 11,
    SMUCK_CC_BANK_FINE = 32,
    SMUCK_CC_DATA_FINE = 38,
    SMUCK_CC_SUSTAIN = 64,
    SMUCK_CC_PORTAMENTO = 65,
    SMUCK_CC_SOSTENUTO = 66,
    SMUCK_CC_SOFT = 67,
    SMUCK_CC_HOLD = 69,
    SMUCK_CC_REVERB = 91,
    SMUCK_CC_CHORUS = 93,
    SMUCK_CC_NRPN_FINE = 98,
    SMUCK_CC_NRPN = 99,
    SMUCK_CC_RPN_FINE = 100,
    SMUCK_CC_RPN = 101,
    SMUCK_CC_ALL_SOUND_OFF = 120,
    SMUCK_CC_RESET = 121,
    SMUCK_CC_ALL_NOTES_OFF = 123,
} smuck_controller;

typedef struct {
    smuck_event_kind kind;
    smuck_beat onset; /**< From the start of its measure. */
    int number;
    int value;
    const uint8_t *bytes; /**< For SysEx and meta events. A measure keeps its own copy. */
    size_t size;
} smuck_event;

SMUCK_END_DECLARATIONS

#endif
