/** A change plan, as change_plan.c loads it and change_rules.c checks and applies it. */
#ifndef SMUCK_CHANGE_PLAN_H
#define SMUCK_CHANGE_PLAN_H

#include <session/changes.h>
#include <smuck/arctic.h>

/** A change, with what was loaded for it. */
typedef struct {
    change change;
    char *code; /**< A curve's, if its text names a file. */
    smuck_arctic *program;
    smuck_status refusal; /**< These two say why a piece could not take it, at the last check. */
    char *reason;
} planned_change;

typedef struct {
    size_t change;
    size_t part;
    smuck_instrument *instrument;
} new_instrument;

/** What the plan has for one piece. */
typedef struct {
    smuck_options *options; /**< These two are for making instruments, and null if none is to be. */
    smuck_score *score;
    ARRAY(new_instrument) instruments;
    bool *takes; /**< For each change, whether the last check found that the piece can take it. */
} piece_plan;

struct change_plan {
    smuck_session *session;
    smuck_changes settings; /**< With no list and no folder. */
    size_t change_count;
    planned_change *changes;
    size_t piece_count;
    piece_plan *pieces;
    char *encoding; /**< Of the first piece, for files of curves. May be null. */
};

#endif
