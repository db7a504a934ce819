/** Running Lua through the program, as a user would. */
#ifndef SMUCK_TEST_SCRIPTS_H
#define SMUCK_TEST_SCRIPTS_H

#include "process.h"

/**
 * Writes `code` to script.lua, and runs a shell line beside it. The folder has a link to the
 * corpus.
 */
outcome script_shell(const char *code, const char *line);

/** What `smuck run` prints for `code`, which must succeed in silence. */
const char *script_prints(const char *code);

/**
 * `smuck events` of `code` at 1,000 samples a second, so that a sample is a millisecond. `out` is
 * cut down to "SAMPLE+PITCH " for an on, "SAMPLE-PITCH " for an off and "SAMPLE:ccN=V ".
 */
outcome script_events(const char *code, const char *options);

/** The ons of that, as "SAMPLE:PITCH ". Nothing may be said on standard error. */
const char *script_onsets(const char *code);

/** What `code` prints under `smuck events`, which must succeed. */
const char *script_says(const char *code);

#endif
