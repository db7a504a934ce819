/** A family of instruments. Each has a folder or a file, and a row in orchestra.c. */
#ifndef SMUCK_FAMILY_H
#define SMUCK_FAMILY_H

#include <smuck/orchestra.h>

/** An instrument that is asked for. */
typedef struct {
    const char *spec;
    const smuck_part *part; /**< May be null. */
    const char *const *settings;
    bool from_score; /**< The spec is the score's own, and not the user's. */
    int voices;
    int sample_rate;
    const smuck_engine *engine;     /**< For those of its functions that any thread may call. */
    const smuck_warnings *warnings; /**< Outlives the instrument. Not for the audio thread. */

    /** The family's own, for what its instruments share. Null until the family sets it. */
    void **shared;
} instrument_request;

typedef struct {
    const char *example; /**< A spec, for the message that lists them all. */
    bool (*claims)(const char *spec);

    /** Called on any thread, but never twice at once for one family. Null on failure. */
    smuck_instrument *(*make)(const instrument_request *request, smuck_error *error);

    /** Called after all of its instruments are freed, if `shared` was set. */
    void (*free_shared)(void *shared);

    /** Whether a score file may ask for it: it loads no code and opens no port. */
    bool harmless;

    /** Whether silence stands in for it under the setting `soundless=1`, as when listing events. */
    bool dispensable;
} instrument_family;

/**
 * Between these two, what a family shares is the caller's, as it is in `make`. The request has only
 * its engine, its warnings and `shared`.
 */
instrument_request orchestra_enter(smuck_orchestra *orchestra, const instrument_family *family);
void orchestra_leave(smuck_orchestra *orchestra, const instrument_family *family);

smuck_engine *orchestra_engine(const smuck_orchestra *orchestra);

/** The last value that the settings give to `name`, or null. */
const char *request_setting(const instrument_request *request, const char *name);

/** An instrument with the name and the voices that are asked for, and no sound. */
smuck_instrument *request_silence(const instrument_request *request, smuck_error *error);

/** Whether `spec` ends with `suffix`, in either case. */
bool spec_ends_with(const char *spec, const char *suffix);

#endif
