/** The desks that scripts play on, and the notes that they have going. */
#ifndef SMUCK_LUA_NOTES_H
#define SMUCK_LUA_NOTES_H

#include "script_state.h"

/** An instrument's Lua value, each of its notes and each script that set it are its owners. */
struct shared_desk {
    smuck_desk *desk;
    size_t owners;
    GQueue unstruck; /**< The notes that are to start at this sample. */
};

/** Takes `instrument`. Null if memory ran out. */
shared_desk *shared_desk_new(smuck_engine *engine, smuck_instrument *instrument);
shared_desk *shared_desk_retain(shared_desk *self);
void shared_desk_release(shared_desk *self);

/** Starts a note at this sample, once the notes that end here have ended. False if out of memory.
 */
bool notes_play(script *owner, shared_desk *on, smuck_played_note played, smuck_sample end);

/** Call it before a script sets anything on a desk, so that its earlier notes come first. */
void notes_before_setting(script *owner, shared_desk *on);

/** Ends a script's notes, and with `lift_pedals` lifts those of the desks that it has set. */
void notes_end_all(script *owner, bool lift_pedals);

#endif
