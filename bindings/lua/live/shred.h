/**
 * Shreds: coroutines that wait on logical time. A script's own code, a sporked function, a
 * scheduled call, a playhead's callback and a hook each run as one.
 */
#ifndef SMUCK_SHRED_H
#define SMUCK_SHRED_H

#include "lua/errand.h"
#include "script_state.h"

/** The time of one run; see budget.c. */
typedef struct {
    double started; /**< By the monotonic clock; 0 until it is first read. */
    double last_read;
    double processor_origin;
    double seconds;
} stopwatch;

typedef enum {
    FATE_NONE,
    FATE_STOPPED, /**< It is to end without a word. */
    FATE_FAILED,  /**< It is to end, and that has been reported. */
    FATE_OVERRUN, /**< It is to end, and its handler is to be called. */
} shred_fate;

/** A shred's user values. */
enum { SHRED_THREAD = 1, SHRED_OVERRUN, SHRED_MESSAGE };

/** It is the memory of its own Lua value, which the registry holds until it ends. */
struct shred {
    script *script; /**< Null once it has ended. */
    lua_State *thread;
    smuck_task *task;
    heap_account *account;

    /** In samples. It may be fractional, and is behind the present if the shred was held up. */
    double time;
    double beat;      /**< The metronome's beat that `time` stands for, or NaN. */
    double wall_time; /**< The time of day that it stands for, or NaN. */
    double lag;       /**< How much suspensions have put it off. */
    double time_left; /**< While its script is suspended; NaN if it is not waiting for time. */

    double budget; /**< In seconds; NaN for the world's. */
    shred_effort effort;
    stopwatch watch;
    shred_fate fate;

    int anchor;
    int unyielding; /**< The coroutines that it is in that were resumed where it cannot yield. */
    bool has_started;
    bool is_running;
    bool is_parked;  /**< It has yielded to the scheduler, through any coroutines of its own. */
    bool may_skip;   /**< Offline, it was woken by its own task, so it may move time itself. */
    bool is_in_turn; /**< It was set aside, and is running in time to spare. */
    bool is_call;
    bool is_first_run;

    lua_State *innermost; /**< The coroutine that it is running, or its own thread. */
    errand *errand;       /**< What it waits for, which its stack owns. */
    GQueue *queue;        /**< What it waits in. */
    GList in_queue;
    GList in_script;
    metronome_alarm alarm;
};

/** Defines the type of a shred's value. */
void shred_open(lua_State *lua);

/** The running shred. Raises if it is being ended. */
shred *shred_current(lua_State *lua);

/**
 * Replaces the top `count` values, a function or a global's name and its arguments, by a shred of
 * `owner` at the present sample. It is yet to be given a time, or run.
 */
shred *shred_new(lua_State *lua, script *owner, int count);

/** Runs the function under the registry's `reference`, or `index` in the list there, at once. */
void shred_call_now(script *owner, int reference, lua_Integer index, bool may_wait);

/** Runs it until it ends or waits. */
void shred_run(shred *self);

/** Live, ends a call that has not started if it is later than the tolerance, and says so. */
bool shred_is_dropped(shred *self);

/** Ends it, at once or, if it is running, at its next instruction. */
void shred_stop(shred *self);

/** Reports a failure at the line where `thread` is, and seals the shred's fate. */
void shred_fail(shred *self, lua_State *thread, const char *message);

/** Gets out of a shred whose fate is sealed, past any `pcall`. Use it as lua_yield() is used. */
int shred_unwind(lua_State *lua);

/** Whether a thread belongs to the scheduler, so that scripts may not resume or close it. */
static inline bool *thread_is_taken(lua_State *thread)
{
    return (bool *)lua_getextraspace(thread);
}

/* In waiting.c. */

/** The action of its task. */
void shred_wake(void *context);

/** Has it run at a time, or at a beat. `cause` is the shred that asks, or null. */
void shred_set_time(shred *self, double time, const shred *cause);
void shred_set_beat(shred *self, double beat, const shred *cause);

/** Has the running shred wait until `time`. It may yield, so `return` its result. */
int shred_wait_until(lua_State *lua, shred *self, double time);

/** Puts it last in `queue`, which it leaves when it is given a time or ends. */
void shred_enqueue(shred *self, GQueue *queue);

/** The running shred, about to yield to the scheduler. Raises where it cannot yield. */
shred *shred_park(lua_State *lua);
bool shred_can_park(const shred *self, lua_State *lua);

/** Takes it out of its queue, and off the metronome. */
void shred_unschedule(shred *self);

void shred_suspend(shred *self);
void shred_resume(shred *self);

#endif
