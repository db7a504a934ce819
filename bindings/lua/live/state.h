/**
 * The structs that the files of this folder share. Includes and calls run one way, from the last of
 * these layers to the first:
 *
 * 1. state
 * 2. output, collector, notes, json, paths
 * 3. waiting, calls, budget, shred
 * 4. loading, and the functions that scripts call: timing, metro, signals, guards, instruments,
 *    marks, playhead, piece_functions
 * 5. runtime, lifecycle, and ../script.c
 */
#ifndef SMUCK_LUA_STATE_H
#define SMUCK_LUA_STATE_H

#include "lua/interpreter.h"
#include "lua/job.h"
#include "lua/values.h"

#include <session/changes.h>
#include <smuck/clock.h>

typedef struct lua_runtime lua_runtime;
typedef struct shred shred;
typedef struct script script;
typedef struct shared_desk shared_desk;

/** What the scripts of one session share: one Lua state, and so one namespace. */
struct lua_runtime {
    interpreter interpreter; /**< First, so that runtime_of() can cast it. */
    smuck_session *session;
    smuck_engine *engine;
    smuck_clock *clock;
    double sample_rate;
    bool is_live;
    bool is_real_time; /**< Live, and the device has started, so slow work makes the music late. */

    shred *current;   /**< The one that is running, or null. */
    double budget;    /**< In seconds, for a shred or a call with none of its own. */
    double tolerance; /**< In samples. */

    GQueue overdue;        /**< Calls that were scheduled for now or before, earliest first. */
    GQueue set_aside;      /**< Shreds that wait for time to spare. */
    smuck_task *next_turn; /**< Runs those. */
    GQueue playheads;
    void (*end_script)(script *ended); /**< For one with too many shreds: the only call upwards. */

    struct {
        smuck_task *task;
        bool in_cycle;
        bool is_wanted;
        size_t threshold;
    } collector;

    worker_pool writer;      /**< Of one thread, so that output keeps its order. */
    atomic_size_t unwritten; /**< Bytes of script output that are queued for the writer. */
};

static inline lua_runtime *runtime_of(lua_State *lua)
{
    return (lua_runtime *)interpreter_of(lua);
}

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
    const char *encoding; /**< In its options; may be null. */
    GString *bytecode;
    change_plan *mix;             /**< Until it is prepared. */
    smuck_instrument *instrument; /**< Until it has a desk. */
    bool is_from_text;

    /* Until the first run of a script from text is over. */
    void (*reply)(void *context, const char *output, const smuck_error *error);
    void *reply_context;
    GString *output;

    lua_runtime *runtime; /**< Null until it is prepared. */
    shared_desk *desk;
    smuck_task *ending;
    int hooks[HOOK_COUNT]; /**< Registry references to lists of functions, or LUA_NOREF. */
    bool is_suspended;
    bool has_exited; /**< It came to its natural end, and its exit hooks have been run. */
    bool is_ending;  /**< It is being removed, or has been. */

    /* It lives while it has any of these three. */
    GQueue shreds;
    GQueue notes;
    GQueue playheads;

    unsigned kept_calls; /**< How many of its shreds are failed calls. */

    GQueue kept_desks;    /**< Those whose drones and curves run while it does. */
    GQueue touched_desks; /**< Those on which it may have left a pedal down. */

    shred_effort first_effort;
    smuck_usage usage;
    smuck_sample window_end;
    double window_seconds; /**< What it has spent lately; see budget.c. */
};

/** The time of one run; see budget.c. */
typedef struct {
    double started; /**< By the monotonic clock; 0 until it is first read. */
    double last_read;
    double processor_origin;
    double seconds;
} stopwatch;

typedef enum {
    SHRED_EXIT_NONE,
    SHRED_EXIT_STOPPED, /**< It is to end, with no report. */
    SHRED_EXIT_FAILED,  /**< It is to end, and that has been reported. */
    SHRED_EXIT_OVERRUN, /**< It is to end, and its handler is to be called. */
} shred_exit_reason;

/** A shred's user values. */
enum {
    SHRED_THREAD = 1,
    SHRED_MESSAGE,  /**< The values of the signal that woke it. */
    SHRED_CALL,     /**< A call's function or name and its arguments, if they may be used again. */
    SHRED_FUNCTION, /**< What that name last stood for. */
    SHRED_OVERRUN,  /**< The handler. */
};

typedef enum { CALL_NONE, CALL_IN_SAMPLES, CALL_IN_BEATS, CALL_BY_CLOCK } call_unit;

/** What a shred has if it is a scheduled call; see calls.h. */
typedef struct {
    call_unit unit;
    int time_argument; /**< Its index in SHRED_CALL, or 0. */
    double due;        /**< As the script gave it, with no lag. */
    double period;     /**< The step from the previous call of the same name, or 0. */
    guint error_hash;  /**< Of the last error that was reported. */
    bool has_list;     /**< Without SHRED_CALL, the user values after it are nil too. */
    bool can_retry;
    bool is_kept;    /**< It has failed, and is being tried again. */
    bool is_runaway; /**< SHRED_FUNCTION broke a limit, and must not be run again. */
} call_state;

/** A Lua userdata, which the registry holds under `reference` until the shred ends. */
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

    double budget; /**< In seconds; NaN for the runtime's. */
    shred_effort effort;
    stopwatch watch;
    shred_exit_reason exit_reason;

    int reference;
    int unyielding; /**< The coroutines that it is in that were resumed where it cannot yield. */
    bool has_started;
    bool is_running;
    bool is_parked;  /**< It has yielded to the scheduler, through any coroutines of its own. */
    bool may_skip;   /**< Offline, it was woken by its own task, so it may move time itself. */
    bool is_in_turn; /**< It was set aside, and is running in time to spare. */
    bool is_first_run;
    bool is_on_beat; /**< Its task waits for `beat`, so `time` is out of date if the tempo changed.
                      */

    lua_State *innermost; /**< The coroutine that it is running, or its own thread. */
    job *job;             /**< What it waits for, which its stack owns. */
    GQueue *queue;        /**< What it waits in. */
    GList in_queue;
    GList in_script;
    call_state call;
};

/** A playhead's user values. */
enum { PLAYHEAD_TARGET = 1, PLAYHEAD_MARKS };

/** A Lua userdata that owns a score's piece. */
typedef struct {
    piece *piece; /**< Null for one that was added, which PLAYHEAD_TARGET names. */
    lua_runtime *runtime;
    script *holder; /**< The script that set it playing, or null. */
    int reference;  /**< In the registry, so that it is not collected while it is held. */
    smuck_sample started_at;
    smuck_usage usage_before; /**< What it had used before this holder started it. */
    bool has_started;
    GQueue waiting; /**< The shreds that wait for it to stop. */
    GQueue marks;
    GList in_holder;
    GList in_runtime;
    external_bytes external;
} script_playhead;

static inline bool script_is_idle(const script *self)
{
    return self->shreds.length == 0 && self->notes.length == 0 && self->playheads.length == 0;
}

/** Schedules the end of a script that is idle. Call it when a shred, note or playhead ends. */
static inline void script_check_done(script *self)
{
    if (script_is_idle(self) && self->piece.finished) {
        smuck_task_schedule(self->ending, 0);
    }
}

/** The running shred. Raises if it is being ended. */
static inline shred *shred_current(lua_State *lua)
{
    shred *self = runtime_of(lua)->current;
    if (!self || self->exit_reason) {
        value_fail(lua, "the shred has ended");
    }
    return self;
}

/** Pushes one of a shred's user values, and returns its type. */
static inline int shred_push_value(lua_State *lua, const shred *self, int which)
{
    lua_rawgeti(lua, LUA_REGISTRYINDEX, self->reference);
    const int type = lua_getiuservalue(lua, -1, which);
    lua_remove(lua, -2);
    return type;
}

/** Pops a value, and makes it one of a shred's user values. */
static inline void shred_set_value(lua_State *lua, const shred *self, int which)
{
    lua_rawgeti(lua, LUA_REGISTRYINDEX, self->reference);
    lua_insert(lua, -2);
    lua_setiuservalue(lua, -2, which);
    lua_pop(lua, 1);
}

#endif
