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
    smuck_engine *engine;           /**< For those of its functions that any thread may call. */
    const smuck_warnings *warnings; /**< Outlives the instrument. Not for the audio thread. */
    void *shared; /**< What the family's instruments share: `shared_size` bytes, zero at first. */
} instrument_request;

typedef struct {
    const char *example; /**< A spec, for the message that lists them all. */
    bool (*claims)(const char *spec);

    /**
     * Called on any thread, but never twice at once for one family. Null on failure. If memory ran
     * out it need not fill in `error`.
     */
    smuck_instrument *(*make)(const instrument_request *request, smuck_error *error);

    size_t shared_size;
    void (*close_shared)(void *shared); /**< After all its instruments are freed. May be null. */

    /** Whether a score file may ask for it: it loads no code and opens no port. */
    bool harmless;

    /** Whether silence stands in for it under the setting `soundless=1`, as when listing events. */
    bool dispensable;
} instrument_family;

extern const instrument_family midi_family, module_family, osc_family, patch_family, sine_family,
    soundfont_family;

/**
 * Between these two, what a family shares is the caller's, as it is in `make`. The request names no
 * instrument.
 */
instrument_request orchestra_enter(smuck_orchestra *orchestra, const instrument_family *family);
void orchestra_leave(smuck_orchestra *orchestra, const instrument_family *family);

/** The last value that the settings give to `name`, or null. */
const char *request_setting(const instrument_request *request, const char *name);

/** An instrument with the name and the voices that are asked for, and no sound. */
smuck_instrument *request_silence(const instrument_request *request, smuck_error *error);

/** Whether `spec` ends with `suffix`, in either case. */
bool spec_ends_with(const char *spec, const char *suffix);

#endif
