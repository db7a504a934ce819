/** Slow work that a script asks for. Live, another thread does it while the shred waits. */
#ifndef SMUCK_LUA_JOB_H
#define SMUCK_LUA_JOB_H

#include <smuck/error.h>

#include <lauxlib.h>

#include <stdatomic.h>

/** How often a thread that waits for a job checks whether it is done. */
#define JOB_POLL_SECONDS 50e-6

typedef struct job job;

typedef struct {
    /** Any thread. False on failure. */
    bool (*work)(job *self, smuck_error *error);

    /** Pushes the results of good work, and counts them. The arguments are in place. */
    int (*deliver)(lua_State *lua, job *self);

    /** Frees what the job still holds. Any thread. */
    void (*clear)(job *self);

    /** Whether it can be delivered before it is done, to a shred that is about to be removed. */
    bool can_detach;
} job_kind;

/** The first member of each kind's own struct. */
struct job {
    const job_kind *kind;
    char *folder; /**< These two are as the interpreter had them. */
    smuck_warnings warnings;
    smuck_error error;
    atomic_int owners;
    atomic_bool done;
};

/** Defines the type of the value that owns a job. */
void job_open(lua_State *lua);

/** A zeroed job of `size` bytes. Pushes a value that owns it, so that an error cannot leak it. */
void *job_new(lua_State *lua, const job_kind *kind, size_t size);

/** The job on top of the stack. */
job *job_on_top(lua_State *lua);

/** Has the job on top of the stack done and delivered. It may yield, so `return` its result. */
int job_send(lua_State *lua);

/** The same on this thread, for work that is quick or cannot leave it. */
int job_do_here(lua_State *lua);

/* The steps of job_send(). */
void job_work(job *self);
void job_await(const job *self);
int job_deliver(lua_State *lua);

void job_release(job *self);

#endif
