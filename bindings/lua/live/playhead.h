/**
 * A script's playheads. Each is a score's piece that its Lua value owns, so it can outlast the
 * script that made it. While it plays it is *held* by the script that set it going.
 */
#ifndef SMUCK_LUA_PLAYHEAD_H
#define SMUCK_LUA_PLAYHEAD_H

#include "script_state.h"

/** A playhead's user values. */
enum { PLAYHEAD_TARGET = 1, PLAYHEAD_MARKS };

/** It is the memory of its own Lua value. */
typedef struct {
    piece *piece; /**< Null for one of the roster's, which PLAYHEAD_TARGET names. */
    script_world *world;
    script *holder;
    int anchor; /**< Keeps it from being collected while it is held. */
    smuck_sample started_at;
    smuck_usage usage_before; /**< What is not the holder's to answer for. */
    bool has_started;
    GQueue waiting; /**< The shreds that wait for it to stop. */
    GQueue marks;
    GList in_holder;
    GList in_world;
    heap_ballast ballast;
} script_playhead;

/** Pushes a value for the roster's piece that the text at `index` names. */
void playhead_push_listed(lua_State *lua, int index);

/** Calls the piece's `suspend` or `resume` on each playhead that the script holds. */
void playheads_suspend(script *holder);
void playheads_resume(script *holder);

/** Stops those playheads, and with `unmark` takes the script's marks off every playhead. */
void playheads_dismiss(script *holder, bool unmark);

smuck_usage playheads_usage(const script *holder);

#endif
