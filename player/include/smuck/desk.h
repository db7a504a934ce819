/**
 * Desks. A desk connects an instrument to an engine: it shares out the voices, and has a gain and
 * a pan. A playhead has one for each part, and notes may be played on one directly.
 *
 * Whatever is done to a desk happens at the engine's present sample.
 */
#ifndef SMUCK_DESK_H
#define SMUCK_DESK_H

#include <smuck/engine.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_desk smuck_desk;

/** Names a note that was started. 0 names none. */
typedef uint64_t smuck_ticket;

/** What something has cost a live engine so far. */
typedef struct {
    double seconds; /**< Of the conductor's and the audio thread's time. */
    uint64_t late_events;
} smuck_usage;

/** Takes `instrument`, which may be null for silence. Null if memory ran out. */
SMUCK_API smuck_desk *smuck_desk_new(smuck_engine *engine, smuck_instrument *instrument);

/** Ends its notes. The instrument rings out, for ten seconds at most, and is then freed. */
SMUCK_API void smuck_desk_free(smuck_desk *desk);

/** Null for silence. */
SMUCK_API const smuck_instrument *smuck_desk_instrument(const smuck_desk *desk);

/**
 * Takes `instrument`, and moves the held notes, the controllers, gain and pan to it. The old one
 * rings out. With `fade` above 0 the two are versions of one sound: they cross-fade over that many
 * seconds, and the parameters that were set carry over.
 */
SMUCK_API smuck_status smuck_desk_swap(smuck_desk *desk, smuck_instrument *instrument, double fade);

/**
 * Starts a copy of `note`, whose text may be null, on the free voice released longest ago. With
 * none free, the oldest note is ended and its voice taken. 0 if the pitch is not from 0 to 127, the
 * velocity is not from 0 to 1, or memory ran out.
 */
SMUCK_API smuck_ticket smuck_desk_note_on(smuck_desk *desk, const smuck_played_note *note);

/** Ends a note, unless it has ended already. */
SMUCK_API void smuck_desk_note_off(smuck_desk *desk, smuck_ticket ticket);

/** Sends an event, whose onset is ignored. Fails if its values are out of range. */
SMUCK_API smuck_status smuck_desk_control(smuck_desk *desk, const smuck_event *event);

/**
 * For a desk of no playhead: halts or restarts what goes on without notes, such as its curves or a
 * patch's drone. It is playing at first.
 */
SMUCK_API void smuck_desk_set_playing(smuck_desk *desk, bool playing);

/** Ends every note and lifts every pedal. */
SMUCK_API void smuck_desk_silence(smuck_desk *desk);

/**
 * Sets a parameter of the instrument, or else one of the desk's own, which clamp their values:
 * `gain` (0 to 4), `pan` (-1 to 1), `reverb` (0 to 1), and in MIDI's units `cc0` to `cc127`,
 * `bend`, `pressure` and `program`. SMUCK_ERROR_ARGUMENT for an unknown name or a value that is not
 * finite.
 */
SMUCK_API smuck_status smuck_desk_set(smuck_desk *desk, const char *name, double value,
                                      smuck_error *error);
SMUCK_API smuck_status smuck_desk_get(const smuck_desk *desk, const char *name, double *value,
                                      smuck_error *error);

/** Sets a parameter of the instrument for the note that is, or last was, on a voice. */
SMUCK_API smuck_status smuck_desk_set_voice(smuck_desk *desk, int voice_index, const char *name,
                                            double value, smuck_error *error);

/** smuck_desk_set() from text: a number, or what the instrument takes, such as a patch's JSON. */
SMUCK_API smuck_status smuck_desk_set_text(smuck_desk *desk, const char *name, const char *text,
                                           smuck_error *error);

/** A parameter, or the whole instrument for "", as JSON to free(). Null on failure. */
SMUCK_API char *smuck_desk_get_text(const smuck_desk *desk, const char *name, smuck_error *error);

SMUCK_API smuck_usage smuck_desk_usage(const smuck_desk *desk);

SMUCK_END_DECLARATIONS

#endif
