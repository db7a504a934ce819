/**
 * Keeping a shred from taking the others' time or memory.
 *
 * A shred that works for longer than its budget without letting time pass is ended. Offline, work
 * is counted in instructions, so that the result is the same on every run. Live, a budget is far
 * longer than the lookahead, so a shred that would make the music late is first *set aside*, and
 * goes on when there is time to spare.
 */
#ifndef SMUCK_BUDGET_H
#define SMUCK_BUDGET_H

#include "state.h"

/** The size from which one allocation by a shred is refused. */
size_t budget_refused_size(bool is_live);

/** Has a thread check its limits after so many instructions; 0 for the default number. */
void budget_set_hook(lua_State *thread, int instructions);

/** Start and stop the timing of a run. */
void budget_start(shred *self);
void budget_stop(shred *self);

/** Charges for work that is done elsewhere or later, so that there is an end to asking for it. */
void budget_charge(shred *self, double seconds);

/** Live, whether a shred that is due has been set aside instead of being run. */
bool budget_defers(shred *self);

/** Whether the conductor is far enough ahead of the device to block a moment for a job. */
bool budget_can_block(const lua_runtime *runtime);

/** Calls `run` for as many of the shreds that were set aside as one turn has time for. */
void budget_give_turn(lua_runtime *runtime, void (*run)(shred *next));

/** Reports a failure at the line where `thread` is, unless a kept call repeats it, and marks the
 * shred to be ended. */
void shred_fail(shred *self, lua_State *thread, const char *message);

/** Gets out of a shred that is to be ended, past any `pcall`. Use it as lua_yield() is used. */
int shred_unwind(lua_State *lua);

#endif
