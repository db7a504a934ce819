/** Scores to and from files. members.h has the methods. */
#ifndef SMUCK_LUA_FILES_H
#define SMUCK_LUA_FILES_H

#include <lauxlib.h>

/** `read`, `decode`, `scores_in` and `make_folder`. */
extern const luaL_Reg score_file_functions[];

#endif
