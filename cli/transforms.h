/** An option for each transform in the library's table. */
#ifndef SMUCK_TRANSFORMS_H
#define SMUCK_TRANSFORMS_H

#include "arguments.h"

#include <smuck/score.h>

extern const option_group transform_options;

/** Fills in the options from the table. Call it once, before any command line is parsed. */
void transform_options_prepare(void);

/** Checks the transforms' arguments, so that bad usage is found before any file is read. */
smuck_status transforms_check(const arguments *args, smuck_error *error);

/** Applies the transforms that `args` give, in their order. */
smuck_status transforms_apply(const arguments *args, smuck_score *score,
                              const smuck_warnings *warnings, smuck_error *error);

#endif
