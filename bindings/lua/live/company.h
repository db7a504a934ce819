/**
 * The roster of a stage that has no daemon. Its *founder* is the script that the command was given,
 * which has the id 1, lasts until all the others are done, and answers for their failures.
 */
#ifndef SMUCK_COMPANY_H
#define SMUCK_COMPANY_H

#include "playing/roster.h"
#include "state.h"

/** Gives the runtime a company. False if memory ran out. */
bool company_found(script *founder);

bool company_is_founder(const script *self);

/** Whether `self` is the founder, and others are still playing. */
bool company_detains(const script *self);

/** If `self` is the founder, removes the others and frees the company. */
void company_disband(script *self);

/** If `self` is the founder, suspends or resumes the others, as Ctrl-Z needs. */
void company_follow(script *self, roster_order what);

/** The stage's roster, or else the company's. */
const roster *company_roster(const lua_runtime *runtime);

#endif
