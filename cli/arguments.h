/** The command line: which options there are, and what was given. */
#ifndef SMUCK_ARGUMENTS_H
#define SMUCK_ARGUMENTS_H

#include <smuck/error.h>
#include <support/array.h>

#include <stdint.h>

typedef struct {
    const char *name;
    const char *value; /**< What help calls its value. Null for none; "[=X]" if it is optional. */
    const char *help;
    char letter; /**< Its short form, or 0. */
} option;

static inline bool option_needs_value(const option *asked)
{
    return asked->value && strncmp(asked->value, "[=", 2) != 0;
}

/** Options that belong together. The list ends with an option of no name. */
typedef struct {
    const char *title;
    const option *options;
} option_group;

typedef struct {
    const option *option;
    const char *value; /**< "" if none was given. */
} given_option;

/** A parsed command line. It points into the words that it was parsed from. */
typedef struct {
    ARRAY(given_option) options; /**< In the order given. */
    ARRAY(const char *) operands;
} arguments;

/**
 * Parses `words` against `groups`, a list that ends with null. With `options_first`, all that
 * follows the first operand is an operand. Call arguments_free() whatever the result.
 *
 * In the program, SMUCK_ERROR_ARGUMENT always means bad usage.
 */
smuck_status arguments_parse(arguments *parsed, const char *const *words, size_t count,
                             const option_group *const *groups, bool options_first,
                             smuck_error *error);

/** Puts the options of `earlier` before those of `parsed`, which then points into its words too. */
smuck_status arguments_inherit(arguments *parsed, const arguments *earlier, smuck_error *error);

/** A copy that needs no words, in one block to free(). Null if memory ran out. */
arguments *arguments_copy(const arguments *parsed);

void arguments_free(arguments *parsed);

/** The last value given to the option `name`: "" for a flag, and null if it was not given. */
const char *argument(const arguments *parsed, const char *name);

/** Reads the option `name` into `*value` if it was given, checking its range. */
smuck_status argument_number(const arguments *parsed, const char *name, double least, double most,
                             double *value, smuck_error *error);
smuck_status argument_integer(const arguments *parsed, const char *name, long least, long most,
                              long *value, smuck_error *error);

/** The same, giving the value's index in `choices`, a list that ends with null. */
smuck_status argument_choice(const arguments *parsed, const char *name, const char *const *choices,
                             size_t *index, smuck_error *error);

/** Reads --seed, which is 0 if it was not given. */
smuck_status argument_seed(const arguments *parsed, uint64_t *seed, smuck_error *error);

/** Checks that there are from `least` to `most` operands. `wanted` names them in the message. */
smuck_status arguments_expect(const arguments *parsed, size_t least, size_t most,
                              const char *wanted, smuck_error *error);

#endif
