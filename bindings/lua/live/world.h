/** What the scripts on one stage share: one Lua state, and so one namespace. */
#ifndef SMUCK_WORLD_H
#define SMUCK_WORLD_H

#include "lua/interpreter.h"
#include "playing/piece.h"
#include "runners.h"

typedef struct shred shred;
typedef struct script script;
typedef struct company company;

struct script_world {
    interpreter interpreter; /**< First, so that world_of() can find the world from it. */
    stage *stage;
    smuck_engine *engine;
    double sample_rate;
    bool is_live;
    bool is_hurried; /**< Live, and the device has started, so time will not wait. */

    shred *current;   /**< The one that is running, or null. */
    double budget;    /**< In seconds, for a shred or a call with none of its own. */
    double tolerance; /**< In samples. */

    GQueue overdue;   /**< Calls that were scheduled for now or before, earliest first. */
    GQueue set_aside; /**< Shreds that wait for time to spare. */
    smuck_task *next_turn;
    GQueue playheads;
    company *company; /**< The roster, on a stage that has none. */

    struct {
        smuck_task *task;
        bool in_cycle;
        bool is_wanted;
        size_t threshold;
    } collector;

    runners loaders;
    runners scribe;
    atomic_size_t unwritten; /**< Bytes that the scribe has yet to write. */
};

static inline script_world *world_of(lua_State *lua)
{
    return (script_world *)interpreter_of(lua);
}

/** The stage's world, made if need be. Null on failure. */
script_world *world_for(stage *on, smuck_error *error);

/**
 * Calls `function` from outside Lua, with `context` as its argument. It runs no script's code, so
 * it can fail only for want of memory, which is reported.
 */
bool world_call(script_world *world, lua_CFunction function, void *context);

/* Each file of this folder adds its functions to the table on top of the stack. */

void open_timing(lua_State *lua);
void open_metro(lua_State *lua);
void open_signals(lua_State *lua);
void open_instruments(lua_State *lua);
void open_playheads(lua_State *lua);
void open_lineup(lua_State *lua);

/** Replaces the standard functions by which one shred could stop the rest, or go by chance. */
void open_guards(lua_State *lua);

#endif
