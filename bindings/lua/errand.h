/**
 * Slow work that a script asks for. On a live stage another thread does it while the shred waits.
 */
#ifndef SMUCK_ERRAND_H
#define SMUCK_ERRAND_H

#include <smuck/error.h>

#include <lauxlib.h>

#include <stdatomic.h>

/** How often a thread that waits for an errand looks at it. */
#define ERRAND_LOOK_SECONDS 50e-6

typedef struct errand errand;

typedef struct {
    /** Any thread. It fails by filling in the errand's error. */
    void (*work)(errand *self);

    /**
     * Pushes the results of work that did not fail, and counts them. The arguments are in place.
     */
    int (*deliver)(lua_State *lua, errand *self);

    /** Frees what the errand still holds. Any thread. */
    void (*clear)(errand *self);

    /** Whether it can be delivered before it is done, to a shred that is about to be removed. */
    bool can_be_left;
} errand_kind;

/** The first member of each kind's own struct. */
struct errand {
    const errand_kind *kind;
    char *folder; /**< These two are as the interpreter had them. */
    smuck_warnings warnings;
    smuck_error error;
    atomic_int owners;
    atomic_bool done;
};

/** Defines the type of the value that owns an errand. */
void errand_open(lua_State *lua);

/**
 * A zeroed errand of `size` bytes. Pushes a value that owns it, so that an error cannot leak it.
 */
void *errand_new(lua_State *lua, const errand_kind *kind, size_t size);

/** The errand on top of the stack. */
errand *errand_on_top(lua_State *lua);

/** Has the errand on top of the stack done and delivered. It may yield, so `return` its result. */
int errand_send(lua_State *lua);

/** The same on this thread, for work that is quick or cannot leave it. */
int errand_do_here(lua_State *lua);

/* The steps of that. */
void errand_work(errand *self);
void errand_await(const errand *self);
int errand_deliver(lua_State *lua);

void errand_release(errand *self);

/** `path` in the errand's folder, unless it `must_exist` and is not there. To g_free(). */
char *errand_path(const errand *self, const char *path, bool must_exist);

#endif
