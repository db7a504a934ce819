/** The INPUT that most commands take: a file, or SMucKish on the command line. */
#ifndef SMUCK_INPUT_H
#define SMUCK_INPUT_H

#include "arguments.h"
#include "transforms.h"

#include <smuck/score.h>

extern const option_group input_options;

/** The file that `args` name, or null for SMucKish on the command line. */
const char *input_path(const arguments *args);

/**
 * Reads the score that `args` name, transforms it, and performs it with `flags` and those that the
 * options ask for. If `written` is not null, it gets the written score too. Warnings are reported,
 * or with
 * `--strict` the first is the error. Null on failure.
 */
smuck_score *input_perform(const arguments *args, unsigned flags, smuck_score **written,
                           smuck_error *error);

/**
 * input_perform() for a score that is to sound. A font or a patch that it asks for is looked for
 * beside it first, and then in the working folder.
 */
smuck_score *input_for_playing(const arguments *args, smuck_error *error);

#endif
