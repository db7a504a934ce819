/** The curves and shapes of one playhead or desk, which owns them, and their inputs. */
#ifndef SMUCK_ARCTIC_AUTOMATION_H
#define SMUCK_ARCTIC_AUTOMATION_H

#include <smuck/playhead.h>

typedef struct automation automation;

/** Sets nothing more. */
void automation_free(automation *self);

/** Whether `path` is `in.NAME`, `curve.PATH` or `shapes`. */
bool automation_claims(const char *path);

/** These set such a path to `text`, or if that is null to `value`. */
smuck_status automation_set(smuck_playhead *head, const char *path, const char *text, double value,
                            smuck_error *error);
smuck_status automation_set_on_desk(smuck_desk *desk, const char *path, const char *text,
                                    double value, smuck_error *error);

/** Reads `in.NAME`, and fails for any other path. `self` may be null. */
smuck_status automation_get(const automation *self, const char *path, double *value,
                            smuck_error *error);

/**
 * Gives `head`, or else `desk`, the programs and inputs of `original`, which may be null, with the
 * curves stopped. False if memory ran out.
 */
bool automation_copy(const automation *original, smuck_playhead *head, smuck_desk *desk);

/** Call it when a desk of no playhead is halted or restarted. `self` may be null. */
void automation_follow_desk(automation *self);

#endif
