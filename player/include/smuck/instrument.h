/**
 * Instruments: what turns notes into sound, or into messages for another machine.
 *
 * orchestra.h makes the built-in ones. This header is for writing a new kind inside a program; an
 * instrument in a file of its own needs only the smaller module.h.
 */
#ifndef SMUCK_INSTRUMENT_H
#define SMUCK_INSTRUMENT_H

#include <smuck/error.h>
#include <smuck/event.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_instrument smuck_instrument;

enum {
    SMUCK_DEFAULT_VOICES = 64,
    SMUCK_MOST_VOICES = 4096,
    SMUCK_MOST_FRAMES = 1024, /**< The longest block that an instrument is asked for. */
    SMUCK_EVERY_VOICE = -1,
};

/** A note as it is played. What it points to lasts until its note off has returned. */
typedef struct {
    double pitch;
    double velocity;
    double beats;   /**< Its length in the score. */
    double seconds; /**< How long it will sound if the rate stays as it is; may be infinite. */
    const char *text;
    const double *numbers;
    size_t number_count;
} smuck_played_note;

/**
 * A change that is too big for a number: prepared by the conductor, applied where the instrument
 * plays, and handed back to be freed. Make it the first member of a struct of your own.
 */
typedef struct smuck_change smuck_change;
struct smuck_change {
    /** May swap what it brought for what is to be freed. `state` is the instrument's. */
    void (*apply)(smuck_change *change, void *state);
    void (*free)(smuck_change *change);
};

/** Is told of a parameter and its bounds, which are infinite where it has none. */
typedef void smuck_range_visitor(void *context, const char *name, double least, double most);

/**
 * What one kind of instrument does. Any function may be null. `state` is what was given to
 * smuck_instrument_new().
 *
 * The functions from `note_on` to `finish` are called one at a time, each at its own sample, on the
 * audio thread, where they must not allocate, free, lock, log or do I/O.
 */
typedef struct {
    size_t size; /**< `sizeof(smuck_instrument_type)`, which lets the struct grow. */

    /** Every on is followed by one off, before its voice is used again. */
    void (*note_on)(void *state, int voice, const smuck_played_note *note);
    void (*note_off)(void *state, int voice, const smuck_played_note *note);

    /** A controller, program, bend, pressure or SysEx. Its bytes last until this returns. */
    void (*control)(void *state, const smuck_event *event);

    /** Sets a parameter that `find` gave, for one voice's present note or SMUCK_EVERY_VOICE. */
    void (*set)(void *state, int parameter, int voice, double value);

    /**
     * Takes over gain (0 to 4) and pan (-1 to 1, added to the score's), and with them controllers
     * 7, 10 and 11. If this is null the mixer applies all of those to what `render` gives.
     */
    void (*mix)(void *state, double gain, double pan);

    /**
     * Adds to two buffers that start as silence. Returning false says that there will be only
     * silence until the next call to another function, and until then this one is not called.
     */
    bool (*render)(void *state, float *left, float *right, size_t frames);

    /** No more notes will come: ends whatever sounds or is held without one. */
    void (*finish)(void *state);

    /**
     * Makes the instrument *external*: it has no `render`, and the functions above are called on
     * the sender thread, at their deadlines, where they may do I/O. This one comes before each of
     * them, with the deadline in seconds since 1970.
     */
    void (*deadline)(void *state, double time);

    /* The rest run on the conductor, beside the audio thread, and must share nothing with it. */

    /** The number of the parameter called `name`, with its value; -1 if there is none. */
    int (*find)(void *state, const char *name, double *value);

    /**
     * Tells of a value on its way to `set` for SMUCK_EVERY_VOICE, so that `find` can give it from
     * now on. Without this, `find` gives a parameter's first value and the desk remembers the rest.
     */
    void (*remember)(void *state, int parameter, double value);

    /** Prepares setting `name` to a text that is no number, or to any text if `find` fails. */
    smuck_change *(*prepare)(void *state, const char *name, const char *text, smuck_error *error);

    /** What `name` is now, or the whole instrument for "", as JSON to free(). Null if unknown. */
    char *(*describe)(void *state, const char *name);

    /** Called last, on any thread but the audio thread. */
    void (*free)(void *state);

    /**
     * For an instrument that sounds or keeps time without notes: whether its playhead is playing,
     * and whether its part is to be heard. Both are true at first. Called as `note_on` is.
     */
    void (*transport)(void *state, bool playing, bool audible);

    /** Says why `find` has failed for `name`, better than the desk can. On the conductor. */
    void (*explain)(void *state, const char *name, smuck_error *error);

    /**
     * For an external instrument: whether what it was given is still on its way, so that a live
     * engine has not finished. On the conductor, beside the sender thread.
     */
    bool (*is_sending)(void *state);

    /**
     * For an instrument that keeps time: prepares its taking the clock's tempo, or for a `bpm` of 0
     * its own again. Unless `beat` is NaN it is the clock's present beat, with which the instrument
     * is to fall in step. Null if memory ran out. On the conductor.
     */
    smuck_change *(*prepare_tempo)(void *state, double bpm, double beat);

    /** The tempo that it has apart from the clock; 0 if it was given none. On the conductor. */
    double (*own_bpm)(void *state);

    /**
     * A state on which changes can be tried, or null. It is given only to `find`, `remember`,
     * `prepare` and `explain`, and to `free` before the original is; its changes are freed without
     * being applied. On the conductor.
     */
    void *(*copy)(void *state);

    /** Names each parameter that `find` knows. On the conductor. */
    void (*list)(void *state, smuck_range_visitor *visit, void *context);
} smuck_instrument_type;

/**
 * Takes `state`, which is freed if this fails. `type` must outlive the instrument. `name` is for
 * messages. `voices` is from 1 to SMUCK_MOST_VOICES. Any thread. Null on failure.
 */
SMUCK_API smuck_instrument *smuck_instrument_new(const smuck_instrument_type *type, void *state,
                                                 const char *name, int voices);

/**
 * Makes a new instrument the guest of `host`, which renders for all of its guests, as one
 * synthesizer does for its channels. Their functions are called between the host's blocks, on the
 * same thread. A guest has `mix` and no `render`, and keeps its host alive.
 */
SMUCK_API void smuck_instrument_set_host(smuck_instrument *guest, smuck_instrument *host);

SMUCK_API const char *smuck_instrument_name(const smuck_instrument *instrument);

/** Lets go of an instrument that no desk or playhead has taken. */
SMUCK_API void smuck_instrument_free(smuck_instrument *instrument);

SMUCK_END_DECLARATIONS

#endif
