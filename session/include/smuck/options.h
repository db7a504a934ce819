/**
 * The options of sessions and of pieces. The command line's flags, Lua's tables and the daemon's
 * requests are all read by this one table; docs/playing.md says what each option does.
 *
 * A session reads those that `smuck serve --help` lists, and a piece those of `smuck add --help`.
 * Each passes over the other's, so that one list can serve for both.
 */
#ifndef SMUCK_OPTIONS_H
#define SMUCK_OPTIONS_H

#include <smuck/error.h>

SMUCK_BEGIN_DECLARATIONS

/** More types may come. A value of any type can be given as text. */
typedef enum {
    SMUCK_OPTION_TEXT,
    SMUCK_OPTION_FILE, /**< Text that may name a file, as "violin=font.sf2:0:40" does. */
    SMUCK_OPTION_NUMBER,
    SMUCK_OPTION_INTEGER,
    SMUCK_OPTION_TIME, /**< Seconds, "2ms", "64samp" or "1:30". A `min` of 0 means above 0. */
    SMUCK_OPTION_CHOICE,
    SMUCK_OPTION_TRANSFORM, /**< What the transform of that name takes; see transform.h. */
} smuck_option_type;

/** A row of the table. Only the library makes these, and it may add members. */
typedef struct {
    const char *name;
    /**
     * What help calls its value, or null if it takes none. "[=X]" may be left out, and "[PART=]X"
     * may have a part's number or name before it.
     */
    const char *value;
    const char *help;
    char letter; /**< Its short flag, or 0. */
    smuck_option_type type;
    double min; /**< The range of a number or a time. */
    double max;
    const char *const *choices; /**< Ends with null. */
} smuck_option;

/** Each option; null past the last. */
SMUCK_API const smuck_option *smuck_option_at(size_t index);

/** Values for some of the options, in the order given. */
typedef struct smuck_options smuck_options;

/** A relative file is sought in `folder`, which may be null, and then in the working folder. */
SMUCK_API smuck_options *smuck_options_new(const char *folder);
SMUCK_API void smuck_options_free(smuck_options *options);

/**
 * Gives an option, such as ("rate", "0.8"), with null for no value. The name "input" gives the file
 * to play, and "text" SMucKish in its place. An option that is for parts or paths, and a transform,
 * may be given again and again; of any other the last counts. SMUCK_ERROR_ARGUMENT for an unknown
 * name, or a value of the wrong type or out of range.
 */
SMUCK_API smuck_status smuck_options_set(smuck_options *options, const char *name, const char *text,
                                         smuck_error *error);
SMUCK_API smuck_status smuck_options_set_number(smuck_options *options, const char *name,
                                                double value, smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
