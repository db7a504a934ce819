/**
 * MIDI ports: finding them, silencing them, hearing their controls and sending them clock. Notes
 * reach a port through the orchestra's `midi:PORT` instruments.
 *
 * A `port` is a number, part of a name in either case, or "virtual" or "virtual:NAME" for a new
 * port that other programs connect to. An orchestra opens each port once and keeps it open,
 * and joins it again if it goes and comes back.
 * SMUCK_ERROR_UNAVAILABLE means that there is no such port, and its message lists those there are.
 */
#ifndef SMUCK_MIDI_PORT_H
#define SMUCK_MIDI_PORT_H

#include <smuck/orchestra.h>
#include <smuck/playhead.h>

SMUCK_BEGIN_DECLARATIONS

typedef enum {
    SMUCK_MIDI_AUTO, /**< ALSA, then JACK. */
    SMUCK_MIDI_ALSA,
    SMUCK_MIDI_JACK,
} smuck_midi_api;

/** As seen from here: an output is a port to send to. */
typedef enum { SMUCK_MIDI_OUTPUT, SMUCK_MIDI_INPUT } smuck_midi_direction;

/** "auto", "alsa" or "jack"; null for any other value. */
SMUCK_API const char *smuck_midi_api_name(smuck_midi_api api);

typedef void smuck_midi_visitor(void *context, const char *name);

/** Calls `visit` for each port of ALSA or of JACK, in the order of their numbers. */
SMUCK_API smuck_status smuck_midi_list(smuck_midi_api api, smuck_midi_direction direction,
                                       smuck_midi_visitor *visit, void *context,
                                       smuck_error *error);

/**
 * Lifts every pedal and ends every note on all channels of a port, and gives General MIDI's
 * controllers, the bend range and the tuning their defaults. It takes nearly two seconds.
 */
SMUCK_API smuck_status smuck_midi_panic(smuck_midi_api api, const char *port,
                                        const smuck_warnings *warnings, smuck_error *error);

/** One control of a device that sends MIDI: a knob, a wheel, a pedal or a key. */
typedef struct smuck_midi_control smuck_midi_control;

/** Runs on the conductor. `value` is from 0 to 1, and is exactly 0.5 at a control's centre. */
typedef void smuck_midi_handler(void *context, double value);

/**
 * `name` is `cc0` to `cc127`, `bend`, `pressure`, `note0` to `note127` (a key's velocity, and 0 on
 * release), or `key` or `velocity` (of each key struck). With `@1` to `@16` after it, only that
 * channel counts. The engine must be live. Slow; any thread. Null on failure.
 */
SMUCK_API smuck_midi_control *smuck_midi_control_new(smuck_orchestra *orchestra, smuck_midi_api api,
                                                     const char *port, const char *name,
                                                     smuck_error *error);

/** Calls `handler` for each move from now on. Call it once, on the conductor. */
SMUCK_API void smuck_midi_control_listen(smuck_midi_control *control, smuck_midi_handler *handler,
                                         void *context);

/** On the conductor if it listens, where any handler may call it; before the engine is freed. */
SMUCK_API void smuck_midi_control_free(smuck_midi_control *control);

/**
 * Sends clock, start, stop, continue and song position, as a playhead moves. Of several on one
 * port, only the first to play is sent; when it stops, another that is playing takes over.
 */
typedef struct smuck_midi_clock smuck_midi_clock;

/** The engine must be live. Slow; any thread. Null on failure. */
SMUCK_API smuck_midi_clock *smuck_midi_clock_new(smuck_orchestra *orchestra, smuck_midi_api api,
                                                 const char *port, smuck_error *error);

/** `head` is attached to the orchestra's engine. Call it once, on the conductor. */
SMUCK_API smuck_status smuck_midi_clock_follow(smuck_midi_clock *clock, smuck_playhead *head);

/** Stops the receiver. On the conductor if it follows a playhead, and before that is freed. */
SMUCK_API void smuck_midi_clock_free(smuck_midi_clock *clock);

SMUCK_END_DECLARATIONS

#endif
