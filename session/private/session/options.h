/** Options as they were given, and reading them. Each value was checked when it was added. */
#ifndef SMUCK_SESSION_OPTIONS_H
#define SMUCK_SESSION_OPTIONS_H

#include <smuck/options.h>
#include <support/array.h>

#include <glib.h>

#include <stdatomic.h>

/** Options that belong together. The list ends with an option of no name. */
typedef struct {
    const char *title;
    const smuck_option *options;
} option_group;

typedef struct {
    const smuck_option *option;
    const char *value; /**< "" if none was given. */
    double number;     /**< A number's value, or a choice's index. */
} given_option;

struct smuck_options {
    ARRAY(given_option) given;
    ARRAY(const char *) operands; /**< The input, and then a script's arguments. */
    const char *folder;           /**< May be null. */
    const char *source;           /**< What to show in place of the input; may be null. */
    GStringChunk *texts;
    atomic_int other_owners;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(smuck_options, smuck_options_free)

static inline bool option_needs_value(const smuck_option *option)
{
    return option->value && !g_str_has_prefix(option->value, "[=");
}

/** Each option of `groups`, a list that ends with null; null past the last. */
const smuck_option *option_at(const option_group *const *groups, size_t index);

/** Null, with the nearest name as a hint, if there is none. */
const smuck_option *option_find(const option_group *const *groups, const char *name,
                                smuck_error *error);
bool option_is_in(const option_group *const *groups, const smuck_option *option);

/** Checks `text`, which is null for no value, and adds it. */
smuck_status options_add(smuck_options *self, const smuck_option *option, const char *text,
                         smuck_error *error);
void options_add_operand(smuck_options *self, const char *text);

/**
 * Adds the words of a command line. With `options_first`, all that follows the first operand is an
 * operand.
 */
smuck_status options_add_words(smuck_options *self, const char *const *words, size_t count,
                               const option_group *const *groups, bool options_first,
                               smuck_error *error);

/** Adds the options that `from` has of `group`, or of all groups for null. */
void options_inherit(smuck_options *self, const smuck_options *from, const option_group *group);

/** All of `from`, after the options of `defaults`, which may be null. */
smuck_options *options_copy(const smuck_options *from, const smuck_options *defaults);

/** Adds an owner, who calls smuck_options_free() in turn. Shared options must not be changed. */
smuck_options *options_retain(smuck_options *self);

/** The last value given to the option `name`: "" for a flag, and null if it was not given. */
const char *option_text(const smuck_options *self, const char *name);

/** These give `fallback` if the option was not given, or was given no value. */
double option_number(const smuck_options *self, const char *name, double fallback);
double option_seconds(const smuck_options *self, const char *name, int sample_rate,
                      double fallback);

/** The file to read, or null for SMucKish in the options. */
const char *options_input(const smuck_options *self);

/** Checks that there are from `min` to `max` operands. `wanted` names them in the message. */
smuck_status options_expect(const smuck_options *self, size_t min, size_t max, const char *wanted,
                            smuck_error *error);

/** A value of the form [PART=]VALUE, taken apart. */
typedef struct {
    char part[128]; /**< "" for every part. */
    const char *value;
} part_value;

part_value part_value_of(const char *text);

/*
 * The one rule for relative files: they are sought in the folder of whatever names them (a client,
 * a script or a score), and then in the working folder. `folder` may be null. g_free() the results.
 */

/** `path` in `folder` if it is there, and otherwise as it is. */
char *relative_file(const char *folder, const char *path);

/**
 * The same for a value that may name a file, alone or as in `PART=font.sf2:0:40`. A number, and a
 * word with no dot or slash, such as `sine`, mean what they mean in any folder.
 */
char *relative_value(const char *folder, const char *value);

/** Reads "0.5", "2ms", "64samp" or "1:30". */
bool time_parse(const char *text, int sample_rate, double *seconds);

#endif
