/** Which instrument each part gets, as --instrument and its companions ask. */
#ifndef SMUCK_INSTRUMENT_MAP_H
#define SMUCK_INSTRUMENT_MAP_H

#include <session/state.h>

/** Fails, listing the parts, unless `name` is "" or names one of them. */
smuck_status part_check(const smuck_score *score, const char *name, smuck_error *error);

/** The index of the first part that has this name, or for "" of any; the count if there is none. */
size_t first_part_called(const smuck_score *score, const char *name);

/** Fails if an option chooses the sound of a part that `score` does not have. */
smuck_status instrument_map_check(const smuck_options *options, const smuck_score *score,
                                  smuck_error *error);

/** The spec that the options give to a part, or with a null `score` to all; to g_free(), or null.
 */
char *instrument_spec(const smuck_options *options, const smuck_score *score, size_t part);

/** Stands for the spec that a part asks for itself, which is refused if it could do harm. */
extern const char spec_of_part[];

/**
 * Makes an instrument with the options' settings. A null `spec` gives the part's own sound, or the
 * nearest that can be had. `score` is null for no part. Slow; any thread. Null on failure.
 */
smuck_instrument *instrument_make(const smuck_session *session, const smuck_options *options,
                                  const char *spec, const smuck_score *score, size_t part,
                                  smuck_error *error);

#endif
