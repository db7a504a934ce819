/** The desks that scripts play on, and the notes that they have going. */
#ifndef SMUCK_LUA_NOTES_H
#define SMUCK_LUA_NOTES_H

#include "state.h"

/** A desk's place in one of a script's lists, which does not keep the desk alive. */
typedef struct {
    GQueue *list; /**< Null if it is in none. */
    GList link;
} desk_entry;

/** An instrument's Lua value and each of its notes are its owners. */
struct shared_desk {
    smuck_desk *desk;
    size_t owners;
    GQueue unstruck; /**< The notes that are to start at this sample. */
    desk_entry kept;
    desk_entry touched;
};

/** Takes `instrument`. Null if memory ran out. */
shared_desk *shared_desk_new(smuck_engine *engine, smuck_instrument *instrument);
shared_desk *shared_desk_retain(shared_desk *self);
void shared_desk_release(shared_desk *self);

/**
 * Starts a note at this sample, once the notes that end here have ended. False if out of memory.
 */
bool notes_play(script *owner, shared_desk *on, smuck_played_note played, smuck_sample end);

/** Has the desk's drone and curves run for as long as `owner` does, unless another keeps them. */
void desks_keep(script *owner, shared_desk *on);

/** Call it before a script sets anything on a desk, so that its earlier notes come first. */
void desks_touch(script *owner, shared_desk *on);

/** Halts or restarts the desks that a script keeps. */
void desks_set_playing(const script *owner, bool playing);

/** Empties a script's lists of desks. */
void desks_forget(script *owner);

/** Ends a script's notes, and lifts the pedals of the desks that it was the last to set. */
void notes_end_all(script *owner);

#endif
