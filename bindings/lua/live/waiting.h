/** How a shred waits, and is woken. */
#ifndef SMUCK_LUA_WAITING_H
#define SMUCK_LUA_WAITING_H

#include "state.h"

/** The effort of a shred that `cause` starts or wakes with no time passing. */
shred_effort shred_pass_effort(const shred *cause);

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
