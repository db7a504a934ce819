/** A measure's controllers and other events, as plain tables. */
#ifndef SMUCK_LUA_EVENTS_H
#define SMUCK_LUA_EVENTS_H

#include "member_types.h"

extern const node_method node_event_methods[];

#endif
