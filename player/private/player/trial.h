/**
 * Trials, which find out whether a list of changes would succeed before any of them is made. Each
 * step sees the successful steps before it, and nothing real changes. Conductor only.
 */
#ifndef SMUCK_PLAYER_TRIAL_H
#define SMUCK_PLAYER_TRIAL_H

#include <smuck/arctic.h>

typedef struct path_trial path_trial;

/**
 * A trial of an attached playhead, or of a desk of no playhead; the other is null. Take all of its
 * steps before changing the real one. Null if memory ran out.
 */
path_trial *path_trial_new(smuck_playhead *head, smuck_desk *desk);
void path_trial_free(path_trial *trial);

/**
 * Fails as smuck_playhead_set_text() or smuck_desk_set_text() would. An instrument that has
 * `prepare` but not `copy` is taken to accept any text.
 */
smuck_status path_trial_set(path_trial *trial, const char *path, const char *text,
                            smuck_error *error);

/** Later places are read in `edited`, which has the playhead's parts. */
void path_trial_set_score(path_trial *trial, const smuck_score *edited);

/** Later paths of `part` are those of `made`, which is only read, and may be null for silence. */
void path_trial_set_instrument(path_trial *trial, size_t part, smuck_instrument *made);

/**
 * Fails as smuck_playhead_automate() would, or with a null `path` as smuck_playhead_shape() would.
 * `program` may be null.
 */
smuck_status path_trial_automate(path_trial *trial, const char *path, smuck_arctic *program,
                                 smuck_error *error);

#endif
