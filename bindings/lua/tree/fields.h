/** The properties of nodes. */
#ifndef SMUCK_LUA_FIELDS_H
#define SMUCK_LUA_FIELDS_H

#include "member_types.h"

extern const node_field node_fields[];

#endif
