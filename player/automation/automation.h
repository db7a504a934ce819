/** The curves and shapes of one playhead or desk, which owns them, and their inputs. */
#ifndef SMUCK_AUTOMATION_H
#define SMUCK_AUTOMATION_H

#include "desk/desk.h"

#include <smuck/arctic.h>

/** What is automated, and how its paths are reached. */
typedef struct {
    smuck_playhead *head; /**< One of these two is null. */
    smuck_desk *desk;
    smuck_status (*set_in_head)(smuck_playhead *head, const char *path, double value,
                                smuck_error *error);
    smuck_status (*get_in_head)(smuck_playhead *head, const char *path, double *value,
                                smuck_error *error);
    smuck_status (*set_in_desk)(smuck_desk *desk, const char *path, double value,
                                smuck_error *error);
    smuck_status (*get_in_desk)(const smuck_desk *desk, const char *path, double *value,
                                smuck_error *error);
} automation_target;

/** Whether `path` is `in.NAME`, `curve.PATH` or `shapes`. */
bool automation_claims(const char *path);

/** Sets such a path to `text`, or if that is null to `value`. */
smuck_status automation_set(automation_target target, const char *path, const char *text,
                            double value, smuck_error *error);

/** Reads `in.NAME`, and fails for any other path. `owned` is the owner's, and may be null. */
smuck_status automation_get(const extension *owned, const char *path, double *value,
                            smuck_error *error);

/** smuck_playhead_automate(), or with a null `path` smuck_playhead_shape(), for any target. */
smuck_status automation_set_program(automation_target target, const char *path,
                                    smuck_arctic *program, const smuck_warnings *failures,
                                    smuck_error *error);

/**
 * Gives `target` the programs and inputs of `owned`, which may be null, with the curves stopped.
 * False if memory ran out.
 */
bool automation_copy(automation_target target, const extension *owned);

#endif
