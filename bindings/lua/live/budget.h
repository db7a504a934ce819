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

/** See lua_heap. */
size_t budget_refused_size(bool is_live);

/** Gives a thread the hook, to be called after so many instructions; 0 for the usual number. */
void budget_watch(lua_State *thread, int instructions);

/** Around each run. */
void budget_start(shred *self);
void budget_stop(shred *self);

/** Charges for work that is done elsewhere or later, so that there is an end to asking for it. */
void budget_charge(shred *self, double seconds);

/** Live, whether a shred that is due has been set aside instead of being run. */
bool budget_defers(shred *self);

/** Whether the conductor can wait a moment more for an errand. */
bool budget_can_linger(const script_world *world);

/** When the present turn of the shreds that were set aside is to end, by the monotonic clock. */
double budget_turn_end(void);

/** Whether that turn has time for another shred. If not, the next turn is scheduled. */
bool budget_turn_goes_on(const script_world *world, double end);

/** Reports a failure at the line where `thread` is, and seals the shred's fate. */
void shred_fail(shred *self, lua_State *thread, const char *message);

/** Gets out of a shred whose fate is sealed, past any `pcall`. Use it as lua_yield() is used. */
int shred_unwind(lua_State *lua);

#endif
