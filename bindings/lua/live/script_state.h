/** A script as the rest of this folder sees it. */
#ifndef SMUCK_SCRIPT_STATE_H
#define SMUCK_SCRIPT_STATE_H

#include "lua/script.h"
#include "world.h"

typedef struct shared_desk shared_desk;

typedef enum { HOOK_EXIT, HOOK_SUSPEND, HOOK_RESUME, HOOK_COUNT } script_hook;

/** The work done since time last passed. What a shred starts or wakes at once goes on from it. */
typedef struct {
    double counted;  /**< Seconds by the count of instructions, which is the same on every run. */
    double measured; /**< Seconds by the processor's clock. */
} shred_effort;

struct script {
    piece piece;
    int owners; /**< Whoever has the piece, and each of its shreds that is running. */

    /* From loading. */
    char *name;
    char *folder;
    GString *bytecode;
    arguments *args;
    double bpm;
    uint64_t seed;                /**< If `args` has one. */
    smuck_instrument *instrument; /**< Until it has a desk. */
    bool is_from_text;

    /* Until the first run of a script from text is over. */
    script_reply *reply;
    void *reply_context;
    GString *output;

    script_world *world; /**< Null until it is prepared. */
    shared_desk *desk;
    smuck_task *ending;
    int hooks[HOOK_COUNT]; /**< Registry references to lists of functions; 0 for none. */
    bool is_suspended;
    bool has_exited; /**< It came to its natural end, and its exit hooks have been run. */
    bool is_leaving;

    /* It lives while it has any of these three. */
    GQueue shreds;
    GQueue notes;
    GQueue playheads;

    GQueue kept_desks;    /**< Those whose drones and curves run while it does. */
    GQueue touched_desks; /**< Those on which it may have left a pedal down. */

    shred *first; /**< Only for starting it. */
    shred_effort first_effort;
    smuck_usage usage;
    smuck_sample window_end;
    double window_seconds; /**< What it has spent lately; see budget.c. */
};

/** A script that has its name and nothing else. Null on failure. */
script *script_new(stage *on, const char *name, smuck_error *error);

void script_release(script *self);

/** Call it when the script has lost a shred, a note or a playhead, and so may be done. */
void script_review(script *self);

/** Gives the reply to the first run, if one is owed. `error` is null if all went well. */
void script_answer(script *self, const smuck_error *error);

/** Runs its exit hooks, and ends all that it has. It is then done, and can only be freed. */
void script_leave(script *self);

/* In source.c. */

bool script_claims(const arguments *args);
piece *script_load(stage *on, const arguments *args, smuck_error *error);

#endif
