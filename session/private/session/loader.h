/** From options to a score: a file or SMucKish, transformed and performed. */
#ifndef SMUCK_LOADER_H
#define SMUCK_LOADER_H

#include <session/options.h>
#include <smuck/score.h>

/**
 * Reads the score that `options` give, transforms it, and performs it with `flags` and those that
 * the options ask for. If `written` is not null, it gets the written score too. With --strict the
 * first warning is the error. Null on failure.
 */
smuck_score *load_score(const smuck_options *options, unsigned flags, smuck_score **written,
                        const smuck_warnings *warnings, smuck_error *error);

/** The same for a score that is to sound, whose fonts and patches are sought beside it. */
smuck_score *load_score_to_play(const smuck_options *options, smuck_score **written,
                                const smuck_warnings *warnings, smuck_error *error);

#endif
