/** Which instrument each part gets, as --instrument and its companions ask. */
#ifndef SMUCK_CASTING_H
#define SMUCK_CASTING_H

#include "stage.h"

#include <smuck/score.h>

typedef struct casting casting;

/** An option's value of the form [PART=]VALUE, taken apart. */
typedef struct {
    char part[128]; /**< "" for every part. */
    const char *value;
} part_value;

part_value part_value_of(const char *text);

/** Fails, listing the parts, unless `name` is "" or names one of them. */
smuck_status part_check(const smuck_score *score, const char *name, smuck_error *error);

/** Copies what it needs from `args`. Null on failure. */
casting *casting_new(stage *on, const arguments *args, smuck_error *error);

/** Adds an owner, who calls casting_free() in turn. Any thread. */
casting *casting_retain(casting *cast);
void casting_free(casting *cast);

/** Fails if an option names a part that `score` does not have. */
smuck_status casting_check(const casting *cast, const smuck_score *score, smuck_error *error);

/** The spec that the options give to a part, or with a null `score` to all parts; null if none. */
const char *casting_spec(const casting *cast, const smuck_score *score, size_t part);

/**
 * Makes an instrument with the options' settings. A null `spec` stands for casting_spec(). `score`
 * is null for an instrument that plays no part. Slow; any thread. Null on failure.
 */
smuck_instrument *casting_make(const casting *cast, const char *spec, const smuck_score *score,
                               size_t part, smuck_error *error);

#endif
