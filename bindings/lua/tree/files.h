/** Scores to and from files. */
#ifndef SMUCK_LUA_FILES_H
#define SMUCK_LUA_FILES_H

#include "member_types.h"

/** `read`, `decode`, `scores_in` and `make_folder`. */
extern const luaL_Reg score_file_functions[];
extern const node_method score_file_methods[];

#endif
