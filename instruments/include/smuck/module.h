/**
 * All that an instrument in a file of its own needs. The file ends with SMUCK_MODULE(...), and
 * `smuck new instrument NAME` writes one to start from.
 *
 * A module says how one voice sounds. smuck shares out the voices, and applies pitch bend, the
 * sustain pedal, volume and pan. Each instrument has its own copy of the module, static variables
 * included, and calls one function at a time. All but `create` and `destroy` run on the audio
 * thread, where they must not allocate, free, lock, print or do I/O.
 */
#ifndef SMUCK_MODULE_H
#define SMUCK_MODULE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Changes when a module that was built before would no longer work. */
#define SMUCK_MODULE_VERSION 1

/** A voice, and the note that is or last was on it. More members may come at its end. */
typedef struct {
    void *state;  /**< The voice's own `voice_size` bytes: zero at first, then as they were left. */
    void *shared; /**< What `create` returned. */
    double sample_rate;
    const double *parameters; /**< Their values for this voice, in the order declared. */

    bool held;        /**< From note on to note off, which the sustain pedal puts off. */
    double pitch;     /**< 60 is middle C. It may be fractional, and follows pitch bend. */
    double frequency; /**< The same in hertz. */
    double velocity;  /**< 0 to 1. */
    double beats;     /**< The note's length in the score. */
    double seconds;   /**< How long it will be held if the rate stays as it is; may be infinite. */

    /* The note's annotations. Outside `note_on` they are "" and none. */
    const char *text;
    const double *numbers;
    size_t number_count;
} smuck_voice;

/** A number that users set by name. It is kept from `least` to `most`, unless those are equal. */
typedef struct {
    const char *name; /**< Letters, digits and underscores. */
    double initial;
    double least;
    double most;
} smuck_parameter;

/** Only `render` is required. */
typedef struct {
    int version; /**< SMUCK_MODULE() sets it. */
    size_t voice_size;
    const smuck_parameter *parameters; /**< The list ends with one of no name. */

    /** Makes what the voices share, for `destroy` to free. Returning null is a failure. */
    void *(*create)(double sample_rate, int voices);

    /** The voice may still be sounding the tail of its last note. */
    void (*note_on)(const smuck_voice *voice);
    void (*note_off)(const smuck_voice *voice);

    /** A MIDI controller from 0 to 127 takes a value from 0 to 1. */
    void (*controller)(void *shared, int number, double value);

    /** Adds the voice's sound. After false, it is not called until the voice's next note. */
    bool (*render)(const smuck_voice *voice, float *left, float *right, size_t frames);

    /** Changes the sum of the voices in place. Returns true while it has a tail to play. */
    bool (*effect)(void *shared, const double *parameters, float *left, float *right,
                   size_t frames);

    void (*destroy)(void *shared);
} smuck_module;

/** The one symbol that smuck looks for. */
extern __attribute__((visibility("default"))) const smuck_module smuck_module_definition;

/** Defines the module: `SMUCK_MODULE(.voice_size = sizeof(string), .render = render);` */
#define SMUCK_MODULE(...)                                                                          \
    const smuck_module smuck_module_definition = {.version = SMUCK_MODULE_VERSION, __VA_ARGS__}

#ifdef __cplusplus
}
#endif

#endif
