/** Functions that a playhead calls at places in its score. */
#ifndef SMUCK_LUA_MARKS_H
#define SMUCK_LUA_MARKS_H

#include "state.h"

/** Defines the type of a mark's value. */
void marks_open(lua_State *lua);

/** Adds a mark to the playhead that is the first argument, from the next two, and gives it. */
int marks_add_from(lua_State *lua, script_playhead *head, bool is_periodic);

/** Removes the marks that `maker` made; with `only_disown`, they stay and forget their maker. */
void marks_forget(script_playhead *head, const script *maker, bool only_disown);

#endif
