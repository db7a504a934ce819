/** What a transform is made of. Each has a row in table.c. */
#ifndef SMUCK_TRANSFORM_KIND_H
#define SMUCK_TRANSFORM_KIND_H

#include "arguments.h"
#include <support/random.h>

#include <score/beat_math.h>
#include <score/nodes.h>
#include <smuck/transform.h>

/** One use of a transform. */
typedef struct {
    smuck_score *score;
    transform_args args;
    const smuck_score *other;
    random_generator generator;
    const smuck_warnings *warnings;
    smuck_error *error;  /**< Never null. Left alone, it gets the status's standard words. */
    smuck_score *second; /**< A copy of `other`, which `apply` may change or replace. */
} transform_job;

typedef struct {
    smuck_transform shown;
    const char *expects; /**< Completes "it takes ..." when `parse` fails. */

    /** Null if it takes no text. `text` is "" if none was given. */
    bool (*parse)(const char *text, transform_args *args);

    /**
     * Is given a copy of the score, which it may leave in any state on failure, or replace. The
     * copy's parts have the ids 1, 2, 3..., by which they are matched to the user's afterwards.
     */
    smuck_status (*apply)(transform_job *job);

    /** It is given the user's own score, and changes nothing until it can no longer fail. */
    bool in_place;

    /** A tempo word goes by the rhythm under it, so it is given its number first. */
    bool changes_rhythm;
} transform_kind;

/** Applies `kind` to the score of `job`, wholly or not at all. `job.error` may be null. */
smuck_status transform_run(const transform_kind *kind, transform_job job);

/** Frees `*score` and puts `fresh` in its place, unless that is null. Returns whether it did. */
bool score_replace_with(smuck_score **score, smuck_score *fresh);

extern const transform_kind transform_transpose, transform_to_key;
extern const transform_kind transform_concert_pitch, transform_for_instrument;
extern const transform_kind transform_invert, transform_steps, transform_invert_steps,
    transform_snap;
extern const transform_kind transform_retrograde, transform_stretch, transform_shift;
extern const transform_kind transform_quantize, transform_swing, transform_humanize;
extern const transform_kind transform_scale_velocity, transform_set_tempo, transform_steady_tempo;
extern const transform_kind transform_slice, transform_select, transform_drop;
extern const transform_kind transform_concatenate, transform_overlay;
extern const transform_kind transform_rebar, transform_unfold, transform_drop_repeats;
extern const transform_kind transform_arpeggiate, transform_shuffle, transform_chords;

#endif
